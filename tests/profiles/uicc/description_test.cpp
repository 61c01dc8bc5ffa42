#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using UiccDescription = ShellTest;

const std::string with_rules = R"(template: usim
files:
  1111: {size: 2, data: 0102, shareable: false, usable_when_inactive: true,
         rules: AB24 800101 A014 A406830101950108 AF0A A403830181 A40383010A 800102 A40683010A950108}
  2222: {structure: ber-tlv, size: 400, data: 8001AA 8182012C01}
  7F55: {rules: 8C0306111A}
  7F55/6F01: {size: 1}
  7F20/6F46: {size: 20}
)";

TEST_F(UiccDescription, ShowsRulesInWords) {
  write_file(folder / "card.yaml", with_rules);
  std::map<std::string, nlohmann::json> files;
  const auto shown = nlohmann::json::parse(ok("softcard show card.yaml --json"));
  for (const auto& file : shown["files"]) files[file["path"]] = file;
  EXPECT_EQ(files["3F00/1111"]["access"]["read"], "chv1 or (chv2 and adm1)");
  EXPECT_EQ(files["3F00/1111"]["access"]["invalidate"], "never");
  EXPECT_EQ(files["3F00/7F55"]["access"]["create DF"], "chv1");
  EXPECT_EQ(files["3F00/7F55"]["access"]["create EF"], "adm1");
  EXPECT_THAT(ok("softcard show card.yaml"), testing::ContainsRegex("object 80.* AA"));
}

TEST_F(UiccDescription, ASingleConditionChangesOnlyItsPartOfTheRules) {
  write_file(folder / "card.yaml", with_rules);
  write_file(folder / "change.yaml", "files: {1111: {update: always}}");
  EXPECT_EQ(ok("softcard new card.yaml a.card --set pin1_enabled=true; softcard set a.card --from "
               "change.yaml\n"
               "softcard send a.card 00A4000C021111 00D600000109 00B0000002 "
               "002000010831323334FFFFFFFF 00B0000002"),
            "90 00\n90 00\n69 82\n90 00\n09 02 90 00\n");
}

TEST_F(UiccDescription, CommandsReachItOnALenientAndOnAStrictBlank) {
  write_file(folder / "card.yaml", with_rules);
  for (const std::string settings : {" --set iccid=89001010000000000018", " --set strict=true"}) {
    ok("softcard script card.yaml" + settings +
       " >s.apdu; rm -f blank.card; sed -n '2s/^#//p' s.apdu | sh\n"
       "softcard send blank.card --script s.apdu");
    EXPECT_EQ(ok("softcard send blank.card 00A4000C022222 80CB00800180 00C0000003"),
              "90 00\n61 03\n80 01 AA 90 00\n");
  }
}

TEST_F(UiccDescription, NamesWhatIsWrong) {
  const std::pair<std::string, std::string> cases[] = {
      {"usim\nfiles: {1111: {size: 1, rules: 8C0103}}", "one well-formed data object"},
      {"usim\nfiles: {1111: {size: 1, rules: 8001019000}}", "one well-formed data object"},
      {"usim\nfiles: {1111: {size: 1, rules: 8C020100, read: chv1}}", "either 'rules' or"},
      {"usim\nfiles: {1111: {structure: ber-tlv, data: 80008000}}",
       "the tag 80 is in this file twice"},
      {"usim\nfiles: {1111: {structure: ber-tlv, data: 8000 0401AA}}", "from byte 2 on"},
      {"gsm-sim\nfiles: {1111: {structure: ber-tlv, size: 4}}", "no ber-tlv files"},
      {"cardos-m4.01\nfiles: {1111: {structure: ber-tlv, size: 4}}", "no ber-tlv files"}};
  for (const auto& [text, complaint] : cases) {
    write_file(folder / "bad.yaml", "template: " + text);
    EXPECT_THAT(fails(1, "softcard new bad.yaml a.card"),
                AllOf(HasSubstr("bad.yaml:2"), HasSubstr(complaint)));
  }
}

}  // namespace

}  // namespace softcard::test
