#!/usr/bin/env bash
# Checks that the two binaries need only what macOS has, and that the handler exports only its interface.
# usage: check.sh PROGRAM HANDLER
set -euo pipefail
program=$1
handler=$2

# usage: expect WHAT FOUND EXPECTED...
expect() {
  [ "$(sort -u <<<"$2" | xargs)" != "$(printf '%s\n' "${@:3}" | sort | xargs)" ] || return 0
  printf '%s for %s are wrong:\n%s\n' "$1" "$cpu" "$2" >&2
  exit 1
}

load_paths() {
  llvm-objdump-19 --macho --arch="$cpu" --private-headers "$1" | awk '$1 == "name" || $1 == "path" {print $2}'
}

# A symbol that names no library would be looked for anywhere.
providers() {
  llvm-nm-19 --arch="$cpu" -m --undefined-only "$1" | sed -E '/^$|:$/d; s/.*\(from (.*)\)$/\1/'
}

for cpu in arm64 x86_64; do
  expect "The program's load paths" "$(load_paths "$program")" /usr/lib/{dyld,lib{System.B,edit.3,iconv.2}.dylib} \
    /System/Library/Frameworks/PCSC.framework/Versions/A/PCSC
  expect "The program's imports" "$(providers "$program")" libSystem libedit libiconv PCSC
  expect "The handler's load paths" "$(load_paths "$handler")" /usr/lib/libSystem.B.dylib
  expect "The handler's imports" "$(providers "$handler")" libSystem
  expect "The handler's exports" "$(llvm-objdump-19 --macho --arch=$cpu --exports-trie "$handler" | awk '/^0x/ {print $2}')" \
    _IFDH{CloseChannel,Control,CreateChannel,CreateChannelByName,GetCapabilities,ICCPresence,PowerICC} \
    _IFDH{SetCapabilities,SetProtocolParameters,TransmitToICC}
done
