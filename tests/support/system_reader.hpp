#pragma once

#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {

/// For scripts that play a whole machine: a system-wide pcscd, its configuration, and ports.
class SystemReaderTest : public ShellTest {
 protected:
  /// The script has these functions:
  ///   configure NAME DEVICENAME LIBRARY   gives pcscd a reader
  ///   start TEXT COMMAND...               leaves a command running, once it has printed the text
  ///   await READER                        returns once that reader has a card
  std::string on_machine(const std::string& script) {
    return ok(isolated(fmt::format(R"(
      unset SOFTCARD_READER PCSCLITE_CSOCK_NAME
      mount -t tmpfs tmpfs /etc/reader.conf.d
      mount -t tmpfs tmpfs /usr/lib/pcsc/drivers
      build='{}'
      handler=$build/lib/softcard/libifd-softcard.so
      configure() {{
        ln -sf "$3" /run/$1.so
        printf 'FRIENDLYNAME "%s"\nDEVICENAME %s\nLIBPATH %s\n' $1 $2 /run/$1.so >/etc/reader.conf.d/$1
      }}
      hear() {{ while read -r line <&$output; do [[ $line != *"$1"* ]] || return 0; done; false; }}
      start() {{ exec {{output}}< <(exec "${{@:2}}" 2>&1); hear "$1"; }}
      await() {{ $build/tests/await_card "$@"; }}
      {})",
                                   build_dir.string(), script)));
  }
};

}  // namespace softcard::test
