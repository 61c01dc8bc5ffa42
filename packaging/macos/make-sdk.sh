#!/usr/bin/env bash
# Makes a stand-in for Apple's SDK, for one processor. Zig brings macOS's C headers, the stub of
# libSystem, and libc++, which is linked in. The other headers are Debian's.
# usage: make-sdk.sh ZIG arm64|x86_64 FOLDER
set -euo pipefail
zig=$1
cpu=$2
sdk=$3
# Zig's makers put its library beside the program, and conda-forge below the prefix.
from_zig=$(dirname "$(realpath "$zig")")/lib
[ -d "$from_zig" ] || from_zig=$(realpath -m "$from_zig/../../lib/zig")
framework=System/Library/Frameworks/PCSC.framework

rm -rf "$sdk"
mkdir -p "$sdk"/{usr/{lib,include/c++},$framework/Headers,cache}
cp -r "$from_zig"/libc/include/any-macos-any/* "$sdk/usr/include"
cp "$from_zig/libc/darwin/libSystem.tbd" "$sdk/usr/lib"
for name in m dl pthread; do ln -s libSystem.tbd "$sdk/usr/lib/lib$name.tbd"; done

# Zig builds libc++ for the first program that needs it, and has its configuration as options.
zig_cxx=(env ZIG_GLOBAL_CACHE_DIR="$sdk/cache" ZIG_LOCAL_CACHE_DIR="$sdk/cache"
  "$zig" c++ -target "${cpu/arm64/aarch64}-macos.13.0" -O2)
echo 'int main() {}' >"$sdk/cache/empty.cpp"
"${zig_cxx[@]}" "$sdk/cache/empty.cpp" -o "$sdk/cache/empty"
find "$sdk/cache" -name 'libc++*.a' -exec llvm-libtool-darwin-19 -static -o "$sdk/usr/lib/libc++.a" {} +
cp -r "$from_zig/libcxx/include" "$sdk/usr/include/c++/v1"
cp "$from_zig"/libcxxabi/include/*.h "$sdk/usr/include/c++/v1"
{
  "${zig_cxx[@]}" -E -dM "$sdk/cache/empty.cpp" | grep '^#define _LIBC[PX]'
  cat "$from_zig/libcxx/include/__config"
} >"$sdk/usr/include/c++/v1/__config"
rm -r "$sdk/cache"

for name in boost CLI nlohmann editline; do ln -s /usr/include/$name "$sdk/usr/include"; done
# These have Apple's sizes and packing under __APPLE__.
for name in pcsclite winscard wintypes; do
  sed -E 's,<(pcsclite|wintypes).h>,<PCSC/\1.h>,' /usr/include/PCSC/$name.h >"$sdk/$framework/Headers/$name.h"
done
