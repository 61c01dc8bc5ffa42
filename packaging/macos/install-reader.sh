#!/bin/sh
# Gives a Mac the softcard reader. With $DESTDIR, it writes below that folder, and restarts nothing.
set -eu
umask 022
# A device's name need not be UTF-8, at which Apple's text tools would stop.
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd -P)
root=${DESTDIR:-}
original=$here/../../lib/softcard/ifd-softcard.bundle
bundle=/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle
# shellcheck source=packaging/macos/choose-device.sh
. "$here/choose-device.sh"

usage() {
  cat <<'END'
usage: sudo install-reader.sh [OPTION...] [VENDOR_ID PRODUCT_ID]

Installs the softcard reader, which exists while a USB device of your choice is plugged in.
Without ids, it lists the devices and asks. Ids are hex with 0x, or decimal.
Each run replaces the reader with all its options.

  --slots N          the number of slots, from 1 to 16; 4 by default
  --port N           the first of the 32 loopback ports that the slots use; 24727 by default
  --pinpad           give the reader a PIN pad
  --timeout SECONDS  how long a card may take to answer; 10 by default
  --no-device        name the reader in /etc/reader.conf instead, which macOS may not read
  --list             only list the USB devices
END
}

# usage: fail MESSAGE [EXIT_CODE]
fail() {
  printf '%s\n' "$1" >&2
  exit "${2:-1}"
}

# usage: number OPTION VALUE LEAST MOST
number() {
  case $2 in
  '' | 0* | *[!0-9]* | ??????*) ;;
  *) if [ "$2" -ge "$3" ] && [ "$2" -le "$4" ]; then echo "$2" && return; fi ;;
  esac
  fail "$1 needs a number from $3 to $4." 2
}

read_arguments() {
  while [ $# -gt 0 ]; do
    argument=$1
    shift
    case $argument in --*=*) set -- "${argument#*=}" "$@" ;; esac
    case ${argument%%=*} in
    --slots) slots=$(number --slots "${1:-}" 1 16) || exit; shift ;;
    --port) port=$(number --port "${1:-}" 1024 65504) || exit; shift ;;
    --timeout) timeout=$(number --timeout "${1:-}" 1 3600) || exit; shift ;;
    --pinpad | --no-device | --list | --help | -h) take_flag "$argument" ;;
    -*) fail "There is no option $argument. See install-reader.sh --help." 2 ;;
    *) device=${device:+$device }$(usb_id "$argument") || exit ;;
    esac
  done
  case $device in
  '') ;;
  0x????' '0x????) [ $wants_device = yes ] || fail "Give either ids or --no-device." 2 ;;
  *) fail "Give two ids: the vendor's and the product's." 2 ;;
  esac
}

take_flag() {
  case $1 in
  --pinpad) pinpad=:pinpad=on ;;
  --no-device) wants_device=no ;;
  --list) list_devices && exit ;;
  --help | -h) usage && exit ;;
  *) fail "${1%%=*} takes no value." 2 ;;
  esac
}

# Makes the signed bundle as $1, where a failure harms no reader that is installed.
make_bundle() {
  cp -RL "$original" "$1"
  chmod -R u+w,go+rX,go-w "$1"
  # A browser marks what it downloads, and macOS loads no such file.
  xattr -cr "$1"
  if [ -n "$device" ]; then
    arrays="/ifdVendorID/s|<array>|&<string>${device% *}</string>|
      /ifdProductID/s|<array>|&<string>${device#* }</string>|
      /ifdFriendlyName/s|<array>|&<string>softcard</string>|"
  else
    arrays='/<array>/d'
  fi
  sed -e "$arrays" -e "/softcardDeviceName/s|<string>|&$device_name|" \
    "$original/Contents/Info.plist" >"$1/Contents/Info.plist"
  said=$(codesign --force --sign - "$1" 2>&1) || fail "The bundle cannot be signed, so nothing has changed: $said"
}

name_in_reader_conf() {
  printf '%s\n' '' '# softcard begin' 'FRIENDLYNAME "softcard"' "DEVICENAME $device_name" \
    "LIBPATH $bundle" 'CHANNELID 0' '# softcard end' >>"$root/etc/reader.conf"
}

slots=4 port=24727 timeout='' pinpad='' device='' wants_device=yes
read_arguments "$@"
device_name=tcp:$port:slots=$slots${timeout:+:timeout=${timeout}000}:mode=poll$pinpad

[ -d "$original" ] || fail "There is no bundle for this script. Run its copy in share/softcard of an installed softcard."
[ -n "$root" ] || [ "$(id -u)" -eq 0 ] || fail "Only root can install a reader. Run this again with sudo."

if [ -n "$device" ]; then
  warn_of_device "$device"
elif [ $wants_device = yes ] && [ -t 0 ]; then
  choose_device
elif [ $wants_device = yes ]; then
  echo "There is no terminal on which to ask for a USB device, so this goes on as with --no-device." >&2
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
make_bundle "$work/ifd-softcard.bundle"
"$here/uninstall-reader.sh"
mkdir -p "$root$(dirname $bundle)"
mv "$work/ifd-softcard.bundle" "$root$bundle"
[ -n "$device" ] || name_in_reader_conf

if [ -z "$root" ]; then
  pkill -9 -f com.apple.ifdreader || true
  launchctl kickstart system/com.apple.ifdreader 2>/dev/null || true
fi

echo "Installed the reader $device_name."
if [ -n "$device" ]; then
  echo "Unplug the USB device $device, plug it in again, and then run: softcard doctor"
else
  echo "Plug in any USB device, which may start the system's service, and then run: softcard doctor"
fi
