#include "tests/support/cards.hpp"
#include "tests/support/reference.hpp"

namespace softcard::test {
namespace {

class Script : public ShellTest, public testing::WithParamInterface<std::string> {};

TEST_P(Script, TakesABlankToTheSameCardAsNew) {
  ok(fmt::format(R"(cp '{}'/* .
    set -- {}
    softcard script "$@" >script.apdu
    $(sed -n 's/^# *softcard new/softcard new/p' script.apdu)
    softcard run --card blank.card -- softcard send --reader softcard --script script.apdu
    softcard new ${{@/--physical}} wanted.card
    plain() {{ softcard export $1 --show-secrets | grep -v -e '^    name:' -e '^  serial:'; }}
    diff <(plain blank.card) <(plain wanted.card))",
                 example_descriptions.string(), GetParam()));
  EXPECT_THAT(read_file(folder / "script.apdu"), HasSubstr("\n#= 90 00\n"));
}

INSTANTIATE_TEST_SUITE_P(
    Examples, Script,
    testing::Values("sim.yaml", "usim.yaml", "geomem.yaml", "cardos.yaml", "cardos.yaml --physical",
                    "sim.yaml --set algorithm=xor --set adm1=1111 --set pin2=9999"));

using Personalization = ReferenceTest;

TEST_F(Personalization, AScriptRunsUnderScriptor) {
  EXPECT_THAT(ok(fmt::format(R"(softcard script '{}/sim.yaml' >script.apdu
    softcard new gsm-sim sim.card
    softcard run --card sim.card -- scriptor script.apdu >/dev/null
    softcard show sim.card)",
                             example_descriptions.string())),
              HasSubstr("Такси"));
}

TEST_F(Personalization, AScriptSaysWhatCommandsCannotDo) {
  write_file(folder / "card.yaml", "template: gsm-sim\nfiles:\n  6F01: {data: 01, update: never}");
  EXPECT_THAT(fails(1, "softcard script card.yaml"),
              HasSubstr("9804, access condition not fulfilled, to this step: Write the file 6F01"));
}

TEST_F(Personalization, AKeyFromAPemFileSignsLikeOpenSsl) {
  const auto card = make_card((example_descriptions / "cardos.yaml").string());
  EXPECT_EQ(
      send(*card, {"00A4040C05 F05349474E", "0020008104 31323334", "002A9E9A05 48656C6C6F 00"}),
      filter("openssl sha1 -sign " + (example_descriptions / "example-key.pem").string(),
             "48656C6C6F") +
          "9000");
}

}  // namespace
}  // namespace softcard::test
