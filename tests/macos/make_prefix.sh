# shellcheck shell=bash
# Lays out an installation as on a Mac in ./prefix, and puts the stand-ins for the Mac's tools on the
# PATH. Source it, with the handler's library as its argument.
macos_tests=$(dirname "${BASH_SOURCE[0]}")
contents=prefix/lib/softcard/ifd-softcard.bundle/Contents
mkdir -p prefix/{bin,share/softcard} $contents/MacOS
cp "$macos_tests"/../../packaging/macos/{*-reader.sh,choose-device.sh,usb-devices.awk} prefix/share/softcard
cp "$macos_tests/../../packaging/macos/Info.plist.in" $contents/Info.plist
cp "$1" $contents/MacOS/ifd-softcard
export PATH=$PWD/prefix/bin:$PWD/prefix/share/softcard:$macos_tests/bin:$PATH
export USB=$macos_tests/ioreg.txt CALLS=$PWD/calls
