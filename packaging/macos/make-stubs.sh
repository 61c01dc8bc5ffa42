#!/usr/bin/env bash
# Gives an SDK from make-sdk.sh the system's other libraries, each as a text stub that lists its symbols.
# usage: make-stubs.sh arm64|x86_64 FOLDER
set -euo pipefail
cpu=$1
sdk=$2
framework=System/Library/Frameworks/PCSC.framework

# usage: stub FILE INSTALL_NAME SYMBOL...
stub() {
  cat >"$sdk/$1" <<END
--- !tapi-tbd
tbd-version: 4
targets: [$cpu-macos]
install-name: $2
exports:
  - targets: [$cpu-macos]
    symbols: [_$3$(printf ', _%s' "${@:4}")]
...
END
}

# SCardControl lets the tests link. The program must not call it: Apple's header renames it to SCardControl132.
stub $framework/PCSC.tbd /$framework/Versions/A/PCSC g_rgSCardT{0,1}Pci pcsc_stringify_error \
  SCard{BeginTransaction,Connect,Control,Disconnect,EndTransaction,EstablishContext,GetAttrib} \
  SCard{GetStatusChange,ListReaders,Reconnect,ReleaseContext,Status,Transmit}
stub usr/lib/libedit.tbd /usr/lib/libedit.3.dylib readline add_history rl_completion_matches \
  rl_attempted_completion_{function,over}
stub usr/lib/libiconv.tbd /usr/lib/libiconv.2.dylib iconv iconv_open iconv_close
