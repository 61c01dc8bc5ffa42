#!/usr/bin/env bash
# Makes softcard-VERSION-linux-CPU.tar.gz in the current folder. It runs from wherever it is unpacked,
# and has its own copy of every library but glibc and libpcsclite, which must match the system's pcscd.
# usage: archive.sh BUILD_FOLDER
set -euo pipefail
umask 022
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
name=$("$1/softcard" --version | tr ' ' -)-linux-$(uname -m)
root=$work/$name
libraries=$root/lib/softcard/libraries
notices=$root/share/doc/softcard/libraries

cmake --install "$1" --prefix "$root" --strip >/dev/null
python3 "$here/../python/backend.py" "$root/share/softcard" >/dev/null
# These name the place of an installation, which an archive does not have.
rm -r "$root/lib/systemd" "$root/share/softcard/reader.conf"

# Each library has its copyright notice beside it.
bundle_needs_of() {
  local library path
  for library in $(patchelf --print-needed "$1"); do
    case $library in libc.so.* | libm.so.* | ld-linux*.so.* | libpcsclite.so.*) continue ;; esac
    [ ! -e "$libraries/$library" ] || continue
    path=$(realpath "$(ldd "$1" | awk -v name="$library" '$1 == name {print $3}')")
    install -D -m 644 "$path" "$libraries/$library"
    install -D -m 644 "/usr/share/doc/$(dpkg --search "*${path#/usr}" | cut -d : -f 1)/copyright" "$notices/$library.txt"
    bundle_needs_of "$path"
  done
}
for binary in "$root/bin/softcard" "$root"/lib/softcard/*.so; do
  bundle_needs_of "$binary"
  # Unlike a RUNPATH, an RPATH also serves the libraries' own needs.
  patchelf --force-rpath --set-rpath "\$ORIGIN/$(realpath --relative-to "${binary%/*}" "$libraries")" "$binary"
done
tar --create --gzip --owner=0 --group=0 --file "$name.tar.gz" --directory "$work" "$name"
echo "$name.tar.gz"
