#!/usr/bin/env bash
# Compiles the handler for both kinds of Mac with Zig's clang, and checks what it exports.
# usage: cross-build.sh ZIG OUTPUT_FOLDER
set -euo pipefail
zig=$1
out=$2
source=$(realpath "$(dirname "$0")/../..")
bundle=$out/ifd-softcard.bundle/Contents
version=$(sed -n 's/^project(softcard VERSION \([0-9.]*\).*/\1/p' "$source/CMakeLists.txt")
IFS=. read -r major minor patch <<<"$version"

# A copy, so that the rest of /usr/include stays off the search path.
mkdir -p "$bundle/MacOS" "$out/include"
cp /usr/include/PCSC/*.h "$out/include"
mapfile -t sources < <(find "$source/ifd-handler" -name '*.cpp' ! -name '*_linux.cpp')

for cpu in aarch64 x86_64; do
  ZIG_GLOBAL_CACHE_DIR=$out/cache "$zig" c++ -target $cpu-macos -std=c++20 -O2 -shared -Wall -Werror \
    -fvisibility=hidden -I "$source" -isystem "$out/include" \
    -DSOFTCARD_VERSION_NUMBER=$((major << 24 | minor << 16 | patch)) "${sources[@]}" -o "$out/$cpu.dylib"
  # Zig links its own libc++, whose symbols are mangled.
  llvm-nm-14 --extern-only --defined-only --just-symbol-name "$out/$cpu.dylib" | grep -v '^__' | sort |
    diff - <(printf '_IFDH%s\n' CloseChannel Control CreateChannel CreateChannelByName GetCapabilities \
      ICCPresence PowerICC SetCapabilities SetProtocolParameters TransmitToICC | sort)
done
llvm-lipo-14 -create "$out"/{aarch64,x86_64}.dylib -output "$bundle/MacOS/ifd-softcard"
sed "s/@PROJECT_VERSION@/$version/" "$source/packaging/macos/Info.plist.in" >"$bundle/Info.plist"
echo "$bundle/MacOS/ifd-softcard exports the handler's interface for: $(llvm-lipo-14 -archs "$bundle/MacOS/ifd-softcard")"
