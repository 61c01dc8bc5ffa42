#include "softcard/bytes.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using SettingValues = ShellTest;

TEST_F(SettingValues, NoCodeIsTheWordRandom) {
  for (const char* card :
       {"usim a.card --set adm1=random", "cardos-token a.card --set pin=random"}) {
    const std::string shown =
        ok(std::string("softcard new --force ") + card + "; softcard export a.card --show-secrets");
    EXPECT_THAT(shown, testing::ContainsRegex("\n  (adm1|pin): \"?[0-9]{8}")) << card;
  }
}

// TS 23.040 9.2.3.11: swapped digits, and the zone in quarters of an hour.
TEST_F(SettingValues, AMessagesTimeIsReadWholeOrRefused) {
  const auto store = [](const std::string& time) {
    return "softcard new gsm-sim a.card --force; softcard sms a.card --from 1 --time '" + time +
           "' Hi; softcard send a.card 'read SMS 1'";
  };
  for (const char* time : {"2024-05-17 09:30 +0530", "2024-05-17T09:30:00.250+05:30"})
    EXPECT_THAT(ok(store(time)), HasSubstr("42 50 71 90 03 00 22")) << time;
  for (const char* time : {"2024-05-17 09:30:00 UTC", "2024-5-17t9:30z"})
    EXPECT_THAT(ok(store(time)), HasSubstr("42 50 71 90 03 00 00")) << time;
  for (const char* time : {"2024-05-17 9:30 PM", "2024-05-17 09:30 CET", "2024-257-17"})
    EXPECT_THAT(sh("set -e;" + store(time)).err, HasSubstr("a time is a real one")) << time;
}

// TS 51.011 10.5.6: the name comes first, and the parameters are the last 28 bytes.
TEST_F(SettingValues, SmsParametersEndTheirRecordAndOutlastTheCentre) {
  ok("softcard new gsm-sim a.card --set smsp=E1" + std::string(24, 'F') + "03912143" +
     std::string(16, 'F') + "0000A9");
  EXPECT_THAT(ok("softcard show a.card"), testing::ContainsRegex("smsc +\\+1234"));
  EXPECT_THAT(ok("softcard set a.card smsc=none; softcard send a.card 'read SMSP 1' | tr -d ' '"),
              HasSubstr("E3" + std::string(48, 'F') + "0000A99000"));
}

TEST_F(SettingValues, EnablingPin1EndsTheUniversalPinsTurn) {
  EXPECT_THAT(ok("softcard new usim a.card --set universal_pin=4444 --set use_universal_pin=true\n"
                 "softcard set a.card pin1_enabled=true; softcard set a.card pin1_enabled=false; "
                 "softcard show a.card"),
              testing::ContainsRegex("use_universal_pin +false"));
}

TEST_F(SettingValues, ARelativePathIsTheCallers) {
  fs::copy(source_dir / "examples/descriptions/example-key.pem", folder / "key.pem");
  EXPECT_THAT(sh("mkdir other; softcard run --card cardos-token -- sh -c 'cd other; softcard set "
                 "--slot 0 key=key.pem'")
                  .err,
              HasSubstr("other/key.pem"));
}

TEST_F(SettingValues, APacketForATemplateIsRefused) {
  EXPECT_THAT(fails(2, "softcard sms usim --ota 00150D00010000B00001000000000000A4000C026F46"),
              HasSubstr("is not an image"));
}

TEST_F(SettingValues, NoMessageQuotesAKey) {
  write_file(folder / "a.yaml",
             "template: cardos-m4.01\nfiles: {3F00: {keys: {01: {algorithm: mac3, value: "
             "00112233445566778899AABBCCDDEEF}}}}");
  EXPECT_THAT(sh("softcard new a.yaml a.card").err,
              testing::AllOf(HasSubstr("must be hex"), Not(HasSubstr("0011"))));
}

TEST_F(SettingValues, ASectionSaysThatItMissesTheUsimsOwnCopy) {
  write_file(folder / "a.yaml",
             "template: usim\nforbidden_networks: [262-02]\nfiles: {7FF0/6F7B: {replace: true, "
             "size: 12}}");
  EXPECT_THAT(ok("softcard new a.yaml a.card 2>&1"), HasSubstr("its own copy, 3F00/7FF0/6F7B"));
  EXPECT_EQ(ok("softcard export a.card --show-secrets | softcard new - b.card 2>&1; softcard diff "
               "a.card b.card"),
            "");
}

// ISO 7816-4 simple TLV has one byte for a length.
TEST_F(SettingValues, ASecuredAnswerFitsItsLengthByte) {
  write_file(folder / "a.yaml",
             "template: cardos-4.3b\nfiles:\n  3F00: {keys: {01: {kind: sm, algorithm: mac3, "
             "value: 00112233445566778899AABBCCDDEEFF}}}\n  1000: {size: 400, sm: FF01}");
  const Bytes answer =
      from_hex(ok("softcard send a.yaml 00A4000C021000 0CB00000000000 | tail -n 1"));
  ASSERT_GT(answer.size(), 200) << to_hex(answer);
  EXPECT_EQ(answer.size(), 2 + answer[1] + 2 + 8 + 2);
}

TEST_F(SettingValues, AnAdm1ThatIsMadeAnewOpensTheFilesOfTheOldOne) {
  for (const std::string card : {"gsm-sim", "gsm-sim-programmable", "usim --set adm1_level=7"})
    EXPECT_EQ(ok("softcard new --force " + card + R"( a.card --set adm1=1357; cp a.card b.card
      softcard set b.card adm1=none; softcard set b.card adm1=1357; softcard diff a.card b.card)"),
              "")
        << card;
}

}  // namespace

}  // namespace softcard::test
