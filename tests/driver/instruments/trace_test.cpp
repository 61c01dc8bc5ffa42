#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "card-core/bytes.hpp"
#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class Trace : public ShellTest {
 protected:
  std::string traced(const std::string& card, const std::string& options,
                     const std::string& apdus) const {
    return ok(
        fmt::format("softcard run --card {} {} -- softcard send --reader soft {} 2>&1 >/dev/null",
                    card, options, apdus));
  }
};

TEST_F(Trace, NamesCommandFileAndMeaningForEveryFamily) {
  using testing::ContainsRegex;
  EXPECT_THAT(
      traced("gsm-sim", "--trace -", "A0A40000022FE2 A0D600000100"),
      ContainsRegex(
          R"([0-9:.]{12} slot 0  UPDATE BINARY +3F00/2FE2 +A0D600000100 -> 9804  access condition not fulfilled)"));
  EXPECT_THAT(traced("usim", "--trace -", "00B201F401"),
              ContainsRegex("READ RECORD +3F00/2F00 .* -> 6C26  wrong Le"));
  EXPECT_THAT(traced("geomem62", "--trace -", "EE20010100"),
              ContainsRegex("VERIFY CHV .* -> 6B01  wrong P1"));
  const auto line =
      nlohmann::json::parse(ok("softcard run --card cardos-m4.01 --trace - --json -- softcard send "
                               "--reader soft 002A9E9A01AA 2>&1 | grep 2A9E"));
  EXPECT_EQ(line["name"], "PERFORM SECURITY OPERATION");
  EXPECT_EQ(line["meaning"], "record or object not found");
}

TEST_F(Trace, MarksWhatOnlyKindnessLetThrough) {
  const std::string apdus = "00A40000023F00 00A40004023F00 00A40000021234";
  const std::string mark =
      "  [kindness: strict refuses it. TS 102 221 table 11.2: P2 of SELECT is 04 or 0C]\n";
  traced("usim", "--trace t.txt", apdus);
  const std::string text = read_file(folder / "t.txt");
  EXPECT_THAT(text, HasSubstr("00A40000023F00 -> 6133  an answer is waiting" + mark));
  EXPECT_EQ(text.find("kindness"), text.rfind("kindness"));
  ok("softcard send usim --script t.txt");
  EXPECT_THAT(fails(1, "softcard send usim --set strict=true --script t.txt"), HasSubstr("6A 86"));

  traced("usim", "--trace t.json --json", apdus);
  EXPECT_THAT(nlohmann::json::parse(ok("grep kindness t.json"))["kindness"],
              HasSubstr("table 11.2"));
  EXPECT_THAT(traced("usim", "--set strict=true --trace -", apdus), Not(HasSubstr("kindness")));
}

TEST_F(Trace, NamesTheFileOfACommandThatGotNoAnswer) {
  EXPECT_THAT(traced("gsm-sim", "--trace - --fault mute,at=2",
                     "A0A40000022F05 A0D600000111 2>&1 >/dev/null || true; echo"),
              HasSubstr("3F00/2F05       A0D600000111 -> -  the card is mute"));
}

TEST_F(Trace, MasksSecretsInEveryFormUnlessAsked) {
  const std::string key = "C0FFEE00C0FFEE00C0FFEE00C0FFEE00";
  // COMP128 is not needed to know this Kc: with XOR and a RAND of zeros, it is part of Ki.
  const std::vector<std::pair<std::string, std::string>> sessions{
      {"sim.card",
       "A020000108C0FFEE00FFFFFFFF 0020000104C0FFEE00 A020000A083838383838383838 80D4020010" + key +
           " A0A40000027F20 A088000010" + std::string(32, '0') +
           " 00A4000C A0C000000C A0A400000200FF A0D6000010" + key +
           " A0A40000026F20 A0D6000004C0FFEE00 A0B0000009"},
      {"usim", "00A4040C07A0000000871002 00D6880004C0FFEE00 00A4000C026F07 00B0880004"},
      {"cardos-m4.01",
       "00DA016E17830200018508020387030000FF048601008F04C0FFEE00 0020008104C0FFEE00"}};
  ok("softcard new gsm-sim sim.card --set algorithm=xor");
  for (const auto& [card, apdus] : sessions) {
    for (const std::string form : {"t.txt", "t.json --json", "t.pcap"}) {
      const auto content = [&, card = card, apdus = apdus](const char* more) {
        traced(card, "--trace " + form + more, apdus);
        const std::string raw = read_file(folder / form.substr(0, form.find(' ')));
        return form == "t.pcap" ? to_hex(to_bytes(raw)) : raw;
      };
      EXPECT_THAT(content(""), Not(HasSubstr("C0FFEE"))) << form;
      EXPECT_THAT(content(" --show-secrets"), HasSubstr("C0FFEE")) << form;
    }
  }
}

TEST_F(Trace, TsharkNamesTheCommandsOfAnEapolTestRun) {
  const std::string packets =
      ok("softcard new gsm-sim sim.card --set pin1_enabled=true\n"
         "softcard run --card sim.card --trace sim.pcap -- eapol_test sim 1234 1 >/dev/null\n"
         "HOME=$PWD tshark -r sim.pcap");
  for (const char* name :
       {"SELECT", "GET RESPONSE", "VERIFY CHV", "READ BINARY", "RUN GSM ALGORITHM", "EF.IMSI"}) {
    EXPECT_THAT(packets, HasSubstr(name));
  }
}

TEST_F(Trace, IsReplayedAsAScript) {
  for (const std::string form : {"", "--json"}) {
    ok("softcard run --card gsm-sim --card geomem62 --trace t --show-secrets " + form +
       " -- eapol_test sim 1234 1");
    EXPECT_THAT(ok("softcard send gsm-sim --script t --slot 0"),
                HasSubstr("08 09 10 10 10 32 54 76 98 90 00"));
    EXPECT_THAT(fails(1, "softcard send geomem62 --script t --slot 0"),
                HasSubstr("but the card answered 6E 00"));
    EXPECT_THAT(fails(1, "softcard send gsm-sim --script t"), HasSubstr("--slot"));
    traced("gsm-sim", "--trace t " + form, "A02000020835363738FFFFFFFF");
    EXPECT_THAT(fails(1, "softcard send gsm-sim --script t"), HasSubstr("--show-secrets"));
  }
}

TEST_F(Trace, NeverOverwritesAnImageAndOutlastsAFullDisk) {
  EXPECT_THAT(
      fails(2,
            "softcard new gsm-sim sim.card; softcard run --card sim.card --trace sim.card -- true"),
      HasSubstr("is a card image"));
  EXPECT_EQ(ok("softcard run --card sim.card --trace /dev/full -- softcard send --reader soft "
               "A0A40000023F00"),
            "9F 17\n");
}

}  // namespace
}  // namespace softcard::test
