#!/bin/sh
# Gives a Mac the softcard reader. With $DESTDIR, it writes below that folder, and restarts nothing.
set -eu
umask 022
# A device's name need not be UTF-8, at which Apple's text tools would stop.
export LC_ALL=C
self=$0
[ -e "$self" ] || self=$(command -v "$self")
here=$(dirname "$(readlink -f "$self")")
root=${DESTDIR:-}
original=$here/../../lib/softcard/ifd-softcard.bundle
bundle=/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle

usage() {
  cat <<'END'
usage: sudo install-reader.sh [OPTION...] [VENDOR_ID PRODUCT_ID]

Installs the softcard reader, which exists while a USB device of your choice is plugged in.
Without arguments, it lists the devices and asks. Ids are hex with 0x, or decimal.
What you do not name stays as it is installed. uninstall-reader.sh takes the reader away.

  --slots N          the number of slots, from 1 to 16; 4 at first
  --port N           the first of the slots' 32 loopback ports, from 1024 to 65504; 24727 at first
  --timeout SECONDS  how long a card may take to answer, from 1 to 3600; 10 at first
  --pinpad           give the reader a PIN pad
  --no-pinpad        take the PIN pad away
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

# Prints what the installed bundle has for the key $1, or the part of that in the groups of $2.
installed() {
  [ -f "$root$bundle/Contents/Info.plist" ] || return 0
  sed -n "/<key>$1</s/.*<string>${2:-\\([^<]*\\)}.*/\\1/p" "$root$bundle/Contents/Info.plist"
}

read_installed_options() {
  port=$(installed softcardDeviceName 'tcp:\([0-9]*\)')
  slots=$(installed softcardDeviceName '.*:slots=\([0-9]*\)')
  timeout=$(installed softcardDeviceName '.*:timeout=\([0-9]*\)000')
  pinpad=$(installed softcardDeviceName '.*\(:pinpad=on\)')
  : "${port:=24727}" "${slots:=4}"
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
    -*) take_flag "$argument" ;;
    *) device=${device:+$device }$(usb_id "$argument") || exit ;;
    esac
  done
  case $device in
  '') ;;
  0x????\ 0x????) [ $wants_device = yes ] || fail "Give either ids or --no-device." 2 ;;
  *) fail "Give two ids: the vendor's and the product's." 2 ;;
  esac
}

take_flag() {
  case $1 in
  --pinpad) pinpad=:pinpad=on ;;
  --no-pinpad) pinpad= ;;
  --no-device) wants_device=no ;;
  --list) list_devices && exit ;;
  --help | -h) usage && exit ;;
  *) fail "There is no option $1. See install-reader.sh --help." 2 ;;
  esac
}

# Sets $device where the arguments have not, unless there is to be none.
# usage: find_device NUMBER_OF_ARGUMENTS
find_device() {
  is_installed=$(installed CFBundleName)
  if [ -t 0 ] && { [ "$1" -eq 0 ] || [ -z "$is_installed" ]; }; then
    choose_device
  elif [ -z "$is_installed" ]; then
    echo "There is no terminal on which to ask for a USB device, so this goes on as with --no-device." >&2
  elif [ -n "$(installed ifdVendorID)" ]; then
    device="$(installed ifdVendorID) $(installed ifdProductID)"
  fi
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

[ -d "$original" ] || fail "There is no bundle for this script. Run its copy in share/softcard of an installed softcard."
# shellcheck source=packaging/macos/choose-device.sh
. "$here/choose-device.sh"

device='' wants_device=yes
read_installed_options
read_arguments "$@"
device_name=tcp:$port:slots=$slots${timeout:+:timeout=${timeout}000}:mode=poll$pinpad
[ -n "$root" ] || [ "$(id -u)" -eq 0 ] || fail "Only root can install a reader. Run this again with sudo."

if [ -n "$device" ]; then
  warn_of_device "$device"
elif [ $wants_device = yes ]; then
  find_device $#
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
make_bundle "$work/ifd-softcard.bundle"
"$here/uninstall-reader.sh" >/dev/null
mkdir -p "$root$(dirname $bundle)"
mv "$work/ifd-softcard.bundle" "$root$bundle"
[ -n "$device" ] || name_in_reader_conf

if [ -z "$root" ]; then
  pkill -9 -f com.apple.ifdreader || true
  launchctl kickstart system/com.apple.ifdreader 2>/dev/null || true
fi

echo "The reader is installed. Slots: $slots. First port: $port. Timeout: ${timeout:-10} s.${pinpad:+ It has a PIN pad.}"
[ "$slots" -le 8 ] || echo "More than 8 slots are reported to have caused trouble on macOS."
if [ -n "$device" ]; then
  printf 'Now plug in this USB device, or unplug it and plug it in again: %s\n' "$(describe_device "$device")"
else
  echo "Now plug in any USB device, which may start the system's reader service."
fi
echo "Then run: softcard doctor"
