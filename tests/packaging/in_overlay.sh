#!/usr/bin/env bash
# Runs a bash script in an overlay of the root file system that is thrown away. The current folder,
# the source and the build keep their places. Needs root, and namespaces of its own for mounts,
# network and processes.
# usage: in_overlay.sh SOURCE BUILD SCRIPT [ARGUMENT...]
set -euo pipefail

mkdir overlay
mount -t tmpfs tmpfs overlay
mkdir overlay/{upper,work,root}
root=$PWD/overlay/root
mount -t overlay overlay -o "lowerdir=/,upperdir=$PWD/overlay/upper,workdir=$PWD/overlay/work" "$root"
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
for folder in run tmp etc/reader.conf.d usr/lib/pcsc; do
  mkdir -p "$root/$folder"
  mount -t tmpfs -o "mode=$(stat -c %a "$root/$folder")" tmpfs "$root/$folder"
done
for folder in "$1" "$2" "$PWD"; do
  mkdir -p "$root$folder"
  mount --bind "$folder" "$root$folder"
done
ip link set lo up

# Without --foreground, pcscd returns once it is ready, and fails if it cannot start.
restart_pcscd() {
  if [ -e /run/pcscd/pcscd.pid ]; then kill -9 "$(tr -dc 0-9 </run/pcscd/pcscd.pid)"; fi
  rm -rf /run/pcscd
  # There is no polkit to ask in here.
  if pcscd --help | grep -q -e --disable-polkit; then pcscd --disable-polkit; else pcscd; fi
}

# shellcheck disable=SC2016
exec chroot "$root" env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin \
  bash -c "$(declare -f restart_pcscd)"'; export -f restart_pcscd; cd "$0" && bash "$@"' "$PWD" "${@:3}"
