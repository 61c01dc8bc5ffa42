#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using ScriptLines = ShellTest;

TEST_F(ScriptLines, NoCommentOrEchoMakesAScriptPassForALog) {
  for (const char* line :
       {"A0A40000023F00 // as in APDU: A0A40000027F10", "echo APDU: A0A40000027F10"}) {
    write_file(folder / "s", line + std::string("\nA0A40000027F20\n#= 12 34\n"));
    EXPECT_THAT(fails(1, "softcard send gsm-sim --script s"), HasSubstr("s:3: expected 12 34"));
  }
}

TEST_F(ScriptLines, AnExpectationNeedsACommand) {
  write_file(folder / "s", "echo hi #= 9000\n");
  EXPECT_THAT(fails(1, "softcard run --card gsm-sim --web --script s -- true"),
              HasSubstr("belongs after a command"));
}

TEST_F(ScriptLines, SecureMessagingGoesToTheNextCommandOrNone) {
  for (const char* rest : {"apdu 00CA018300\n00CA018300\n", "reset\n00CA018300\n", ""}) {
    write_file(folder / "s", "00CA018300\n#sm x4h key=" + std::string(32, 'F') + '\n' + rest);
    EXPECT_THAT(fails(1, "softcard send cardos-m4.01 --script s"), HasSubstr("#sm needs an APDU"));
  }
}

TEST_F(ScriptLines, ATraceMayQuoteAnArrow) {
  write_file(folder / "s",
             "09:30:01.204 slot 0  SELECT  3F00  A0A40000023F00 -> 9F17  \"Menu -> Games\"\n");
  EXPECT_EQ(ok("softcard send gsm-sim --script s"), "9F 17\n");
}

TEST_F(ScriptLines, WhatAWordPrintsCanBeExpected) {
  write_file(folder / "s", "read ADN\n#= 90 00\nread ADN\n#= FF * 90 00\nread ADN\n#= 98 04\n");
  EXPECT_EQ(fails(1, "softcard send gsm-sim --script s"),
            "softcard: s:6: expected 98 04, but the card answered 90 00\n");
}

TEST_F(ScriptLines, AByteIsNotTakenForARecord) {
  EXPECT_THAT(fails(1, "softcard send gsm-sim 'select ADN' 'update 41 42 43'"),
              HasSubstr("41 could be a record or a byte"));
  EXPECT_THAT(ok("softcard send gsm-sim 'select ADN' 'update 41 4243' read"), HasSubstr("41: BC"));
  EXPECT_THAT(fails(2, "softcard send gsm-sim list"), HasSubstr("none of the words select, ls"));
}

}  // namespace

}  // namespace softcard::test
