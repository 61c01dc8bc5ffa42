#!/bin/sh
# Takes the softcard reader off a Mac, and leaves other readers as they are.
set -eu
root=${DESTDIR:-}
bundle=$root/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle

if [ $# -ne 0 ]; then
  echo "usage: sudo uninstall-reader.sh     (takes the softcard reader off this Mac)" >&2
  exit 2
fi
if [ -z "$root" ] && [ "$(id -u)" -ne 0 ]; then
  echo "Only root can remove a reader. Run this again with sudo." >&2
  exit 1
fi

if [ -f "$root/etc/reader.conf" ]; then
  sed -i.softcard '/^# softcard begin$/,/^# softcard end$/d' "$root/etc/reader.conf"
  rm "$root/etc/reader.conf.softcard"
  grep -q . "$root/etc/reader.conf" || rm "$root/etc/reader.conf"
fi
if [ -e "$bundle" ]; then
  rm -rf "$bundle"
  [ -n "$root" ] || pkill -9 -f com.apple.ifdreader || true
  echo "The softcard reader is removed."
else
  echo "No softcard reader is installed."
fi
