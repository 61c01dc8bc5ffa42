#!/usr/bin/env bash
# Builds everything with Clang and libc++, which is the Mac's C++ library, and runs the tests.
# usage: run.sh FOLDER
set -euo pipefail
work=$(realpath -m "$1")
project=$(realpath "$(dirname "$0")/../..")
# shellcheck source=packaging/debian_sources.sh
. "$project/packaging/debian_sources.sh"
export CC=clang-19 CXX=clang++-19
export CXXFLAGS='-stdlib=libc++ -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE'

# Debian's own builds of these are for libstdc++.
for name in fmtlib yaml-cpp pugixml googletest rapidcheck; do
  fetch_sources $name
  step "$work/libraries/$name" install_with_cmake $name "$work/libraries"
done

cmake -G Ninja -S "$project" -B "$work/softcard" -DCMAKE_PREFIX_PATH="$work/libraries" \
  -DSOFTCARD_TESTS=ON -DCMAKE_COMPILE_WARNING_AS_ERROR=ON --log-level=WARNING
cmake --build "$work/softcard" --parallel "$(nproc)" --target softcard_tests inbox_test
ln -sfn ../../peers "$work/softcard/peers"
# Those two are about the files that are shipped for Linux.
ctest --test-dir "$work/softcard" --parallel "$(nproc)" --output-on-failure --no-tests=error \
  --exclude-regex '^Packaging|NoOtherLibraries'
