#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

using MacConfiguration = SystemReaderTest;

TEST_F(MacConfiguration, ServesClientsOverTcpWithoutAWaitHook) {
  const std::string said = on_machine(R"(
    configure softcard tcp:24727:slots=4:mode=poll $handler
    pcscd
    softcard doctor
    start Ctrl-C softcard insert gsm-sim cardos-m4.01 --slot 1
    await 'softcard 00 01' 'softcard 00 02'
    softcard send --reader '00 01' A0A40000023F00
    cardos-tool --reader 2 -i
    softcard status
    ss -Hltn | awk '{print $4}' | sort | xargs
    softcard eject 1
    start Ctrl-C softcard insert geomem62 --slot 1
    until softcard send --reader '00 01' EEA40000029F00 | grep '9F 0F'; do await 'softcard 00 01'; done)");
  EXPECT_THAT(said, HasSubstr("9F 17\n"));
  EXPECT_THAT(said, HasSubstr("CardOS/M4.01"));
  EXPECT_THAT(said, HasSubstr(" 2  softcard 00 02  cardos-m4.01 (process"));
  EXPECT_THAT(said,
              HasSubstr("\n127.0.0.1:24728 127.0.0.1:24729 127.0.0.1:24744 127.0.0.1:24745\n"));
}

}  // namespace
}  // namespace softcard::test
