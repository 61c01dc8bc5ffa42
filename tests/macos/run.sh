#!/bin/bash
# On a Mac with Homebrew: builds with Apple's compiler, and runs every test that needs no reader.
# usage: run.sh [CTEST_ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build/apple-libraries
cores=$(sysctl -n hw.ncpu)

# The tests' scripts are written for GNU's tools, and for a newer bash than Apple's.
gnu_tools=(coreutils findutils gawk gnu-sed gnu-tar grep)
# shellcheck disable=SC2046
brew install --quiet $(sed -n 's/^ *depends_on "\([^"]*\)".*/\1/p' packaging/macos/softcard.rb) \
  bash diffutils googletest ninja python "${gnu_tools[@]}"
for tool in "${gnu_tools[@]}"; do PATH=$(brew --prefix "$tool")/libexec/gnubin:$PATH; done
PATH=$(brew --prefix sqlite)/bin:$(brew --prefix openssl@3)/bin:$PATH

# The tests call the system's Python, which gets its packages in the build folder.
export PYTHONUSERBASE=$work/python
/usr/bin/python3 -m pip install --quiet --user --no-warn-script-location cryptography openpyxl pytest pyyaml vobject

if [ ! -d "$work/installed" ]; then
  rm -rf "$work/rapidcheck"
  git clone --quiet --depth 1 https://github.com/emil-e/rapidcheck "$work/rapidcheck"
  cmake -G Ninja -S "$work/rapidcheck" -B "$work/rapidcheck/build" -DCMAKE_INSTALL_PREFIX="$work/installed" \
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5
  cmake --build "$work/rapidcheck/build" --target install
fi

CXX=/usr/bin/clang++ cmake --preset macos \
  -DCMAKE_PREFIX_PATH="$work/installed;$(brew --prefix sqlite);$(brew --prefix openssl@3);$(brew --prefix)"
cmake --build build/apple --parallel "$cores"
ctest --preset macos --parallel "$cores" "$@"
