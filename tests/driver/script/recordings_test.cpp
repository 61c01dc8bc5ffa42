#include "driver/pcsc/installation.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class OtherToolsScript : public ShellTest {
 protected:
  std::string play(const std::string& script) const {
    write_file(folder / "script", script);
    return ok("softcard send gsm-sim --set iccid=8949000000000000710 --script script | tail -n 1");
  }

  std::string refusal(const std::string& script) const {
    write_file(folder / "script", script);
    return fails(1, "softcard send gsm-sim --script script");
  }
};

TEST_F(OtherToolsScript, SendsItsPlainCommands) {
  for (const char* script :
       {"powerup;\n/* The ICCID */ 0xA0 0xA4 0x00 0x00 0x02 0x2F 0xE2 0x7F;\n// Read it\n0xA0 0xB0 "
        "0 0\n 0x00 0x0A;\npowerdown;\n",
        "mode_211\nestablish_context\ncard_connect -readerNumber 1\nsend_apdu -sc 0 -APDU "
        "a0a40000022fe2 // ICCID\n"
        "send_apdu_nostop -sc 0 -APDU A0B000000A\ncard_disconnect\nrelease_context\n",
        "apdu a0a40000022fe2\napdu --expect-sw 9000 a0b000000a\n",
        "A0A40000022FE2 // ICCID\nA0B000000A\n"})
    EXPECT_EQ(play(script), "98 94 00 00 00 00 00 00 17 F0 90 00\n") << script;
}

TEST_F(OtherToolsScript, IsRefusedByTheToolsNameWhereItNeedsThatTool) {
  EXPECT_THAT(refusal("card_connect\nopen_sc -security 1\n"),
              HasSubstr("script:2: 'open_sc' needs GPShell"));
  EXPECT_THAT(refusal("send_apdu -sc 1 -APDU 80F2800000\n"), HasSubstr("needs GPShell"));
  EXPECT_THAT(refusal("update_binary_decoded '{}'\n"), HasSubstr("needs pySim-shell"));
  EXPECT_THAT(refusal("# nothing\n"), HasSubstr("script has no commands"));
}

/// Each recording is made by the real program, of a SIM that refuses to read its IMSI.
class Recording : public ShellTest {
 protected:
  Recording() {
    ok("softcard new gsm-sim locked.card --set pin1_enabled=true");
    write_file(folder / "commands",
               "A0 A4 00 00 02 7F 20\nA0 C0 00 00 17\nA0 A4 00 00 02 6F 07\nA0 B0 00 00 09\nA0 B0 "
               "00 00 01\n");
  }

  void expect_replay() const {
    ok("softcard send locked.card --script recording");
    EXPECT_THAT(fails(1, "softcard send gsm-sim --script recording"),
                HasSubstr("expected * 98 04"));
    EXPECT_THAT(fails(1, "softcard send gsm-sim --script recording --keep-going"),
                testing::ContainsRegex("2 of [0-9]+ answers differ"));
  }
};

TEST_F(Recording, OfScriptor) {
  ok("softcard run --card locked.card -- scriptor commands >recording 2>&1");
  expect_replay();
}

TEST_F(Recording, OfOpenScTool) {
  ok("softcard run --card locked.card -- opensc-tool -c default $(sed 's/ //g; s/^/-s/' commands) "
     ">recording");
  expect_replay();
}

TEST_F(Recording, OfOpenScsDebugLog) {
  ok("OPENSC_DEBUG=9 softcard run --card locked.card -- opensc-tool -c default $(sed 's/ //g; "
     "s/^/-s/' commands) 2>recording");
  expect_replay();
}

TEST_F(Recording, OfPcscd) {
  // `run` gives this option to a pcscd in whose file it finds it.
  const bool has_polkit = read_file(pcscd_program()).find("disable-polkit") != std::string::npos;
  write_file(folder / "log.sh", R"(#!/bin/sh
exec $(PATH=${PATH#*:}:/usr/sbin command -v pcscd) --apdu "$@" >)" +
                                    (folder / "recording").string() + " 2>&1\n" +
                                    (has_polkit ? "# --disable-polkit\n" : ""));
  ok(R"sh(install -D log.sh bin/pcscd; PATH=$PWD/bin:$PATH softcard run --card locked.card -- scriptor commands)sh");
  expect_replay();
}

TEST_F(Recording, InPcapAndPcapng) {
  ok("softcard run --card locked.card --trace own.pcap -- scriptor commands; cp own.pcap "
     "recording");
  expect_replay();
  ok("tshark -r own.pcap -F pcapng -w recording");
  expect_replay();
  EXPECT_THAT(fails(1, "head -c -9 own.pcap | softcard send gsm-sim --script -"),
              HasSubstr("cut off"));
}

}  // namespace

}  // namespace softcard::test
