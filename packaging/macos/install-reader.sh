#!/bin/sh
# Gives a Mac the softcard reader. Run it with sudo.
# usage: install-reader.sh [VENDOR_ID PRODUCT_ID]
# With the ids of any USB device, such as 0x1234 0x5678, the reader exists while that is plugged in.
set -eu
umask 022
here=$(cd "$(dirname "$0")" && pwd -P)
root=${DESTDIR:-}
bundle=/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle

if [ $# -ne 0 ] && ! echo "$*" | grep -Eqx '0x[0-9A-Fa-f]{4} 0x[0-9A-Fa-f]{4}'; then
  echo "usage: $0 [VENDOR_ID PRODUCT_ID], with ids such as 0x1234" >&2
  exit 2
fi

"$here/uninstall-reader.sh"
mkdir -p "$root$(dirname $bundle)"
cp -RL "$here/../../lib/softcard/ifd-softcard.bundle" "$root$bundle"

if [ $# -eq 0 ]; then
  printf '%s\n' '' '# softcard begin' 'FRIENDLYNAME "softcard"' \
    'DEVICENAME tcp:24727:slots=4:mode=poll' \
    "LIBPATH $bundle" 'CHANNELID 0' '# softcard end' >>"$root/etc/reader.conf"
  sed -i.old '/<array>/d' "$root$bundle/Contents/Info.plist"
else
  sed -i.old -e "/ifdVendorID/s|<array>|&<string>$1</string>|" \
    -e "/ifdProductID/s|<array>|&<string>$2</string>|" \
    -e '/ifdFriendlyName/s|<array>|&<string>softcard</string>|' "$root$bundle/Contents/Info.plist"
fi
rm "$root$bundle/Contents/Info.plist.old"

if [ -z "$root" ]; then
  codesign --force --sign - $bundle
  pkill -9 -f com.apple.ifdreader || true
  launchctl kickstart system/com.apple.ifdreader 2>/dev/null || true
fi
echo "Installed. Plug in any USB device, or again the one that you named, and then run: softcard doctor"
