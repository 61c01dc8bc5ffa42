#include <gtest/gtest.h>

#include "card-core/nvm.hpp"
#include "profiles/cardos/card/card.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/support/cards.hpp"

namespace softcard::test {
namespace {

const std::string erase_files = "84060000 10 0600000800000000 F76AFC09E6D5F465";

// Table 2.2.3-1: MANUFACTURING, INITIALIZATION, PERSONALIZATION, ADMINISTRATION, OPERATIONAL,
// DEATH.
const std::map<std::string, std::string> command_sets{
    {"0044", "...xx."}, {"00E2", "...xx."}, {"8424", "xxx..."}, {"0024", "...xx."},
    {"00E0", "...x.."}, {"0004", "...xx."}, {"8030", "...xx."}, {"00E4", "...x.."},
    {"8016", "...xx."}, {"8406", "xxxx.."}, {"0082", "...xx."}, {"8440", "x....."},
    {"0046", "...x.."}, {"0084", "...xx."}, {"00CA", "xxxxxx"}, {"8086", "...xx."},
    {"8032", "...xx."}, {"8002", ".x...."}, {"8400", ".x...."}, {"0088", "...xx."},
    {"8020", ".x.x.."}, {"0070", "...xx."}, {"0022", "...xx."}, {"002A", "...xx."},
    {"8008", "..x..."}, {"8010", "...xx."}, {"00DA", "...x.."}, {"00B0", "...xx."},
    {"00B2", "...xx."}, {"002C", "...xx."}, {"80EA", "...xx."}, {"00A4", "...xx."},
    {"80E4", ".x.x.."}, {"00D6", "...xx."}, {"00DC", "...xx."}, {"0020", "...xx."}};

TEST(CardOsPhases, EachHasItsCommandSet) {
  const std::map<std::string, std::string> packages{
      {"cardos-m4.00", "delete-file,pcsc,generate-key-pair,manage-channel,uninstall"},
      {"cardos-m4.01", "none"}};
  ASSERT_EQ(command_sets.size(), 36U);
  for (const auto& [name, loaded] : packages) {
    for (const auto& [command, expected] : command_sets) {
      std::string known;
      for (const char* phase : {"manufacturing", "initialization", "personalization",
                                "administration", "operational", "death"}) {
        const auto card = make_card(name, {{"phase", phase}, {"packages", loaded}});
        known += send(*card, command + "0000") == "6D00" ? '.' : 'x';
      }
      EXPECT_EQ(known, expected) << name << ' ' << command;
    }
  }
}

class SecondWriteFails : public Store {
  void commit(const Changes& /*changes*/) override {
    if (++writes_ == 2) throw Error("no power");
  }

  int writes_ = 0;
};

TEST(CardOsPhases, AnInterruptedEraseMustBeRepeated) {
  const auto card = cardos::make_card(
      Nvm(Template::named("cardos-m4.01").build({}), std::make_unique<SecondWriteFails>()));
  card->reset();
  EXPECT_EQ(send(*card, erase_files), "6581");
  card->reset();
  EXPECT_EQ(send(*card, "00CA018300"), "299000");
  EXPECT_EQ(send(*card, "00A4000C"), "6D00");
  EXPECT_EQ(send(*card, {erase_files, "00CA018300"}), "349000");
}

TEST(CardOsTemplates, GiveEachCardItsOwnSerialNumber) {
  EXPECT_NE(send(*make_card("cardos-m4.00"), "00CA018100"),
            send(*make_card("cardos-m4.00"), "00CA018100"));
}

}  // namespace
}  // namespace softcard::test
