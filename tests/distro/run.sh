#!/usr/bin/env bash
# Runs the README's two commands on a minimal Debian, as an ordinary user who has sudo. Needs root.
# The system stays in FOLDER, so the next run only takes the new commits.
# usage: run.sh SUITE FOLDER [COMMAND]     (a shell command to run there instead)
set -euo pipefail
suite=$1
root=$(realpath -m "$2")
project=$(realpath "$(dirname "$0")/../..")
command=${3:-./dev demo && ./dev test}

# With pivot_root, since the tests make user namespaces, which a chroot forbids.
inside() {
  # shellcheck disable=SC2016
  unshare --mount --pid --ipc --fork --kill-child bash -ec '
    mount --bind "$1" "$1"
    cd "$1"
    mount -t proc proc proc
    mount --rbind /dev dev
    mount --rbind /sys sys
    mount -t tmpfs -o mode=755 tmpfs run
    pivot_root . mnt
    umount --lazy /mnt
    env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 "${@:2}"' - "$root" "$@"
}

if [ ! -e "$root/home/user" ]; then
  rm -rf --one-file-system "$root"
  mkdir -p "$root"
  debootstrap --variant=minbase --include=sudo,git "$suite" "$root" >"$root.log"
  # No service starts when its package is installed.
  install -m 755 /dev/stdin "$root/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101'
  install -m 440 /dev/stdin "$root/etc/sudoers.d/user" <<<'user ALL=(ALL) NOPASSWD: ALL'
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
  inside useradd --create-home --shell /bin/bash user
fi
cp /etc/hosts /etc/resolv.conf "$root/etc"

git -c safe.directory="$project" -C "$project" bundle create --quiet - HEAD >"$root/tmp/softcard.bundle"
inside runuser --login user --command "
  set -e
  [ -d softcard ] || git init --quiet --initial-branch=main softcard
  cd softcard
  git fetch --quiet /tmp/softcard.bundle HEAD
  git reset --quiet --hard FETCH_HEAD
  $command"
