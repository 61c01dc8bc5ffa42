#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

/// The parameter is how `send` reaches the card.
class ShortWord : public ShellTest, public testing::WithParamInterface<std::string> {
 protected:
  Outcome send_lines(const std::string& description, const std::string& lines) const {
    write_file(folder / "card.yaml", description);
    write_file(folder / "lines", lines);
    return sh(GetParam() == "directly"
                  ? "softcard send card.yaml <lines"
                  : "softcard run --card card.yaml -- softcard send --reader soft --script lines");
  }
};

TEST_P(ShortWord, ReadsByNameAndDecodes) {
  for (const std::string name : {"gsm-sim", "usim", "usim-5g"}) {
    const Outcome outcome =
        send_lines("{template: " + name +
                       ", settings: {pin1_enabled: true}, "
                       "phonebook: [{name: Home, number: +15550100}, {record: 250, name: Long, "
                       "number: 1234567890123456789012}]}",
                   "read TELECOM/ADN\nverify 1234\nREAD\nread ef.iccid 1\nread GSM/IMSI\n");
    const bool is_sim = name == "gsm-sim";
    // The IMSI as TS 51.011 10.3.2 codes it.
    EXPECT_EQ(outcome.out,
              fmt::format("{}\n90 00\n# 1: Home, +15550100\n# 250: Long, 1234567890123456789012\n"
                          "# 250 records; the empty ones are left out\n90 00\n{}\n# IMSI: "
                          "001010123456789\n08 09 10 10 10 32 54 76 98 90 00\n",
                          is_sim ? "98 04" : "69 82", is_sim ? "94 08" : "69 81"))
        << name << outcome.err;
  }
}

TEST_P(ShortWord, ReadsInsideAnApplicationAndBeyond256Bytes) {
  const Outcome outcome =
      send_lines("{template: usim-5g, files: {2F05: {replace: true, size: 512, fill: 41}}}",
                 "read ISIM/IMPI\nread USIM/IMSI\nread 3F00/2F05\n#= 41 * 41 90 00\n");
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("# private identity: 001010123456789@"),
                                          HasSubstr("# IMSI: 001010123456789\n")));
  EXPECT_EQ(outcome.out.size() - outcome.out.rfind("\n41") - 1, 3 * 514U) << outcome.err;
}

TEST_P(ShortWord, ListsADirectoryAndStaysWhereItWas) {
  const std::string out =
      send_lines("{template: gsm-sim, files: {7F10/6F44: remove}}", "select ADN\nls\nread 1\n").out;
  EXPECT_THAT(out, testing::AllOf(HasSubstr("# 6F3C  SMS"), Not(HasSubstr("LND")),
                                  Not(HasSubstr("IMSI")), testing::EndsWith("FF FF 90 00\n")));
}

TEST_P(ShortWord, UpdatesFilesAndRecords) {
  const Outcome outcome =
      send_lines("template: gsm-sim",
                 "select PLMNsel\nupdate 62 F2 10\nA0B0000003\n#= 62 F2 10 90 00\n"
                 "select SMSP\nupdate 2 41\nA0B2020428\n#= 41 FF * FF 90 00\nverify pin2 "
                 "5678\nselect ACM\nupdate 1 000007\nread 1\n#= 00 00 07 90 00\nupdate 00\n");
  EXPECT_THAT(outcome.err, HasSubstr(":14: this file has records"));
}

TEST_P(ShortWord, NeverUpdatesAfterASelectThatFailed) {
  EXPECT_THAT(send_lines("template: gsm-sim", "select PLMNsel\nselect 6F99\nupdate 00\n").err,
              HasSubstr(":3: the last select has failed"));
  EXPECT_THAT(send_lines("template: gsm-sim", "select Contacts\n").err,
              HasSubstr("no file is called 'Contacts'"));
  EXPECT_THAT(send_lines("template: gsm-sim", "unblock 1234\n").err,
              HasSubstr("write unblock [NAME] PUK PIN"));
}

TEST_P(ShortWord, UnblocksOnEveryFamily) {
  const std::pair<std::string, std::string> cards[] = {
      {"gsm-sim, settings: {pin1_enabled: true}", "98 40"},
      {"usim, settings: {pin1_enabled: true}", "69 83"},
      {"geomem62", "98 08"},
      {"cardos-m4.01, files: {3F00: {pins: {1: {value: 1234, tries: 3, unblock: 2}, 2: {value: "
       "12345678}}}}",
       "69 83"}};
  for (const auto& [card, blocked] : cards)
    EXPECT_THAT(send_lines(fmt::format("{{template: {}}}", card),
                           "verify 2580\nverify 2580\nverify 2580\nverify 2580\nunblock 12345678 "
                           "2580\nverify 2580\n")
                    .out,
                testing::EndsWith(blocked + "\n90 00\n90 00\n"))
        << card;
}

INSTANTIATE_TEST_SUITE_P(, ShortWord, testing::Values("directly", "in_a_reader"),
                         [](const auto& each) { return each.param; });

using ShortWordOnAToken = ShellTest;

TEST_F(ShortWordOnAToken, FillsAPinUpAsOpenScDoesAndDecodesTheCertificate) {
  EXPECT_THAT(ok("softcard send cardos-token 'unblock 12345678 2580' 'verify 2580' 'read "
                 "PKCS15/3104' --json"),
              testing::MatchesRegex(
                  "([^\n]*\"sw\":\"9000\"[^\n]*\n){2}.*\"subject: CN=softcard token\".*"));
}

}  // namespace

}  // namespace softcard::test
