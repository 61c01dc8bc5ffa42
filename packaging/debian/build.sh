#!/usr/bin/env bash
# Makes softcard_VERSION_ARCHITECTURE.deb in the current folder.
# usage: build.sh BUILD_FOLDER
set -euo pipefail
umask 022
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/softcard
docs=$root/usr/share/doc/softcard

DESTDIR=$root cmake --install "$1" --prefix /usr --strip >/dev/null
mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
version=$("$root/usr/bin/softcard" --version | cut -d ' ' -f 2)
architecture=$(dpkg --print-architecture)
maintainer=$(sed -n 's/^Maintainer: //p' "$here/control")

# The package for the system's Python, and its wheel for virtual environments.
wheel=$(python3 "$here/../python/backend.py" "$root/usr/share/softcard")
python3 -m zipfile --extract "$wheel" "$root/usr/lib/python3/dist-packages"

cp "$here/copyright" "$docs"
printf 'softcard (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
  "$version" "$version" "$maintainer" "$(date -R -r "$root/usr/bin/softcard")" >"$docs/changelog"
gzip -9n "$docs/changelog" "$root/usr/share/man/man1/softcard.1"
chmod -R u=rwX,go=rX "$root"
chmod a-x "$root"/usr/lib/softcard/*.so

install -D -t "$root/DEBIAN" "$here"/{postinst,prerm,postrm}
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/softcard" "$root"/usr/lib/softcard/*.so)
sed -e "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE@/$(du -sk "$root" | cut -f 1)/" \
  -e "s/@LIBRARIES@/${libraries#*=}/" "$here/control" >"$root/DEBIAN/control"
(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "softcard_${version}_$architecture.deb"
