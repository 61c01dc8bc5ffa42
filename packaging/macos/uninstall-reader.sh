#!/bin/sh
# Takes the softcard reader off a Mac, and leaves other readers as they are. Run it with sudo.
set -eu
root=${DESTDIR:-}

if [ -z "$root" ] && [ "$(id -u)" -ne 0 ]; then
  echo "Only root can remove a reader. Run this again with sudo." >&2
  exit 1
fi

if [ -f "$root/etc/reader.conf" ]; then
  sed -i.softcard '/^# softcard begin$/,/^# softcard end$/d' "$root/etc/reader.conf"
  rm "$root/etc/reader.conf.softcard"
  grep -q . "$root/etc/reader.conf" || rm "$root/etc/reader.conf"
fi
rm -rf "$root/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle"
[ -n "$root" ] || pkill -9 -f com.apple.ifdreader || true
