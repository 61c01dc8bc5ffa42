#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/cards.hpp"
#include "tests/support/files.hpp"

namespace softcard::test {
namespace {

constexpr std::array states{20, 21, 22, 23, 30, 31, 32, 40, 41};

std::unique_ptr<Card> card_in_state(int state) {
  const bool pin_disabled = state == 20 || state == 40;
  auto card = make_card("gsm-sim-phase1", {{"pin1_enabled", pin_disabled ? "false" : "true"}});
  if (state == 41 || state == 23 || state == 32) send(*card, "A020000108 31323334FFFFFFFF");
  for (int i = 0; i < 3 && (state == 22 || state == 31); ++i)
    send(*card, "A020000108 30303030FFFFFFFF");
  for (int i = 0; i < 10 && (state == 23 || state == 32); ++i)
    send(*card, "A02C000010 3030303030303030 30303030FFFFFFFF");
  if (state < 30) card->power_off();
  return card;
}

bool succeeds(Card& card, const std::string& commands) {
  std::istringstream words(commands);
  std::string answer;
  for (std::string command; words >> command;) {
    if (command.ends_with('+'))
      command = command.substr(0, 10) + std::string(2 * from_hex(command.substr(8, 2))[0], '0');
    answer = send(card, command);
  }
  return answer.ends_with("9000");
}

using Annex3 = testing::TestWithParam<std::size_t>;

TEST_P(Annex3, AllowsWhatItsColumnSays) {
  std::istringstream table(read_file(source_dir / "tests/scenarios/gsm-phase1/annex3.table"));
  int rows = 0;
  for (std::string line; std::getline(table, line);) {
    if (line.starts_with('#')) continue;
    ++rows;
    const char cell = line.at(line.find('|') + 2 + 3 * GetParam());
    if (cell == '?') continue;
    EXPECT_EQ(succeeds(*card_in_state(states[GetParam()]), line.substr(line.rfind('|') + 1)),
              cell == 'x')
        << line;
  }
  EXPECT_EQ(rows, 40);
}

INSTANTIATE_TEST_SUITE_P(Phase1, Annex3, testing::Range<std::size_t>(0, states.size()),
                         [](const auto& item) {
                           return "state_" + std::to_string(states[item.param]);
                         });

TEST(Phase1, AnUnusableCardStaysSoAfterAReset) {
  const auto card = card_in_state(23);
  card->reset();
  EXPECT_EQ(send(*card, "A020000108 31323334FFFFFFFF"), "9840");
  EXPECT_EQ(send(*card, {"A0A40000027F20", "A0A40000026F07", "A0B0000001"}), "9804");
}

}  // namespace
}  // namespace softcard::test
