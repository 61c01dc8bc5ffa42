#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using ReaderName = ShellTest;

TEST_F(ReaderName, IsWhatProgramsAndOurOwnCommandsSee) {
  EXPECT_EQ(
      ok(R"(softcard run --reader-name 'Maker 3000 [CCID] (#1) 00 00' --card gsm-sim -- bash -ec '
      echo "$SOFTCARD_READER_NAMES"; pcsc_scan -r | grep ^0:; softcard insert usim --detach; softcard status | grep -c "Maker 3000"')"),
      "Maker 3000 [CCID] (#1) 00 00\n0: Maker 3000 [CCID] (#1) 00 00\n1\n4\n");
  EXPECT_THAT(fails(2, R"(softcard run --reader-name 'a"b' -- true)"), HasSubstr("double quotes"));
  EXPECT_THAT(fails(1, "softcard run --card gsm-sim -- softcard type --slot 0 1234"),
              HasSubstr("--pinpad"));
}

}  // namespace
}  // namespace softcard::test
