#!/usr/bin/env bash
# Makes softcard-VERSION-macos.tar.gz in the current folder, for both kinds of Mac, on Debian.
# usage: cross-build.sh ZIG WORK_FOLDER
set -euo pipefail
umask 022
zig=$(command -v "$1") || { echo "There is no program $1." >&2; exit 1; }
zig=$(realpath "$zig")
work=$(realpath -m "$2")
here=$(dirname "$(realpath "$0")")
project=$(realpath "$here/../..")
# shellcheck source=packaging/debian_sources.sh
. "$project/packaging/debian_sources.sh"
name=softcard-$(sed -n 's/^project(softcard VERSION \([0-9.]*\).*/\1/p' "$project/CMakeLists.txt")-macos
root=$work/$name
cmake_libraries=(fmtlib yaml-cpp uchardet utf8proc pugixml libzip)
test_libraries=(googletest rapidcheck)
binaries=(bin/softcard lib/softcard/ifd-softcard.bundle/Contents/MacOS/ifd-softcard)

amalgamate_sqlite() {
  cd "$work/sources/sqlite3"
  ./configure --disable-tcl
  make sqlite3.c
}

install_sqlite() {
  "${compile[@]}" -DSQLITE_OMIT_LOAD_EXTENSION -DSQLITE_ENABLE_LOCKING_STYLE=0 -DSQLITE_WITHOUT_ZONEMALLOC \
    -DHAVE_USLEEP -c "$work/sources/sqlite3/sqlite3.c" -o "$libraries/sqlite3.o"
  llvm-ar-19 rcs "$libraries/lib/libsqlite3.a" "$libraries/sqlite3.o"
  cp "$work/sources/sqlite3/sqlite3.h" "$libraries/include"
}

# Debian's source lacks a file for Windows that zlib's CMakeLists.txt names.
# Unless fdopen is a macro, Debian 12's zlib takes macOS for the classic Mac OS, which lacked it.
install_zlib() {
  mkdir -p "$libraries"/{zlib,lib,include}
  cd "$libraries/zlib"
  "${compile[@]}" -DHAVE_UNISTD_H -Dfdopen=fdopen \
    -c "$work"/sources/zlib/{adler32,compress,crc32,deflate,inf*,trees,uncompr,zutil}.c
  llvm-ar-19 rcs "$libraries/lib/libz.a" ./*.o
  cp "$work"/sources/zlib/{zlib,zconf}.h "$libraries/include"
}

# It reads no configuration and loads no module, and so needs nothing on the Mac.
# Asio's TLS does not compile without DH.
install_openssl() {
  mkdir -p "$libraries/openssl-tls"
  cd "$libraries/openssl-tls"
  "$work/sources/openssl/Configure" "darwin64-$cpu" CC="${compile[*]}" AR=llvm-ar-19 RANLIB=llvm-ranlib-19 \
    CFLAGS=-DOPENSSL_NO_APPLE_CRYPTO_RANDOM --openssldir=/var/empty --prefix=/var/empty \
    no-{asm,async,autoload-config,dso,engine,module,shared,sock,tests,ui-console} \
    no-{aria,bf,blake2,camellia,cast,chacha,cmp,cms,comp,ct,dsa,ec2m,idea,md4,mdc2,ocb,ocsp,poly1305} \
    no-{rc2,rc4,rfc3779,rmd160,scrypt,seed,siphash,siv,sm3,sm4,srp,ts,whirlpool}
  make -j "$(nproc)" build_generated
  make -j "$(nproc)" libcrypto.a libssl.a
  cp libcrypto.a libssl.a "$libraries/lib"
  mkdir -p "$libraries/include/openssl"
  cp {"$work/sources/openssl",.}/include/openssl/*.h "$libraries/include/openssl"
}

build_for() {
  local cpu=$1 sdk=$work/$1/sdk libraries=$work/$1/libraries library
  local compile=(clang-19 -target "$cpu-apple-macos13" -isysroot "$sdk" -O1)
  local options=(--toolchain "$here/toolchain.cmake" -DCMAKE_OSX_ARCHITECTURES="$cpu" -DCMAKE_OSX_SYSROOT="$sdk"
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE='-O1 -fstack-protector-strong' -DCMAKE_PREFIX_PATH="$libraries")
  step "$sdk" "$here/make-sdk.sh" "$zig" "$cpu" "$sdk"
  "$here/make-stubs.sh" "$cpu" "$sdk"
  step "$libraries/zlib" install_zlib
  for library in "${cmake_libraries[@]}"; do
    step "$libraries/$library" install_with_cmake "$library" "$libraries" "${options[@]}"
  done
  step "$libraries/sqlite" install_sqlite
  step "$libraries/openssl-tls" install_openssl
  # The tests cannot run here, but should build on the first Mac that tries them. One CPU shows that.
  if [ "$cpu" = arm64 ]; then
    for library in "${test_libraries[@]}"; do
      step "$libraries/$library" install_with_cmake "$library" "$libraries" "${options[@]}" -DCMAKE_CXX_FLAGS_RELEASE=
    done
    options+=(-DSOFTCARD_TESTS=ON)
  fi

  echo "Building $cpu/softcard" >&2
  cmake -G Ninja -S "$project" -B "$work/$cpu/softcard" "${options[@]}" -DCMAKE_COMPILE_WARNING_AS_ERROR=ON \
    -DBoost_DIR="$(echo /usr/lib/*/cmake/Boost-*)" -Dboost_headers_DIR="$(echo /usr/lib/*/cmake/boost_headers-*)" \
    -DCMAKE_SYSTEM_PREFIX_PATH=/usr --log-level=WARNING >/dev/null
  cmake --build "$work/$cpu/softcard" --parallel "$(nproc)" -- --quiet -k 0
  rm -rf "$work/$cpu/installed"
  cmake --install "$work/$cpu/softcard" --prefix "$work/$cpu/installed" >/dev/null
}

fetch_sources "${cmake_libraries[@]}" "${test_libraries[@]}" zlib sqlite3 openssl
step "$work/sources/sqlite3" amalgamate_sqlite
build_for arm64
build_for x86_64

rm -rf "$root"
cp -r "$work/arm64/installed" "$root"
# The C++ libraries are of no use to Apple's compiler, which has another libc++.
rm -r "${root:?}"/{include,lib/{cmake,*.a}}
for binary in "${binaries[@]}"; do
  llvm-lipo-19 -create "$work"/{arm64,x86_64}/installed/"$binary" -output "$root/$binary"
done
python3 "$project/packaging/python/backend.py" "$root/share/softcard" >/dev/null
notices=$root/share/doc/softcard/libraries
for library in "${cmake_libraries[@]}" zlib sqlite3 openssl; do
  install -D -m 644 "$work/sources/$library/debian/copyright" "$notices/$library.txt"
done
for library in libcli11-dev nlohmann-json3-dev; do cp "/usr/share/doc/$library/copyright" "$notices/$library.txt"; done

"$here/check.sh" "${binaries[@]/#/$root/}"
tar --create --gzip --owner=0 --group=0 --file "$name.tar.gz" --directory "$work" "$name"
echo "$name.tar.gz"
