#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using Limits = ShellTest;

TEST_F(Limits, AScriptPastTheLimitIsRefusedInLittleMemory) {
  EXPECT_THAT(fails(1,
                    "(yes A0F2000000 || :) | head -c 68000000 >script; ulimit -v 1000000; softcard "
                    "send gsm-sim --script script"),
              HasSubstr("limit of 64 MiB"));
}

TEST_F(Limits, AScriptTakesNoMemoryForItsLength) {
  EXPECT_THAT(fails(1,
                    "((yes A0F2000000 || :) | head -n 1000000; echo end) >script; ulimit -v "
                    "100000; softcard send gsm-sim --script script"),
              HasSubstr("script:1000001: "));
}

TEST_F(Limits, SixteenCardsRunInLittleMemory) {
  EXPECT_EQ(ok("ulimit -v 1000000; softcard run $(printf -- '--card usim %.0s' {1..16}) -- "
               "softcard status | grep -c usim"),
            "16\n");
}

}  // namespace

}  // namespace softcard::test
