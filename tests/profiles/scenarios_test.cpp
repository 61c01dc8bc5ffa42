// Runs the scripts in tests/scenarios. A line "# card: TEMPLATE KEY=VALUE..." starts a fresh card,
// and "# reinsert" closes and reopens its image.
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "card-core/image/image.hpp"
#include "driver/script/player.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/templates.hpp"
#include "softcard/cards.hpp"
#include "tests/support/files.hpp"

namespace softcard::test {
namespace {

const fs::path scenario_dir = source_dir / "tests/scenarios";

std::vector<std::string> scenario_names() {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(scenario_dir)) {
    if (entry.path().extension() == ".apdu")
      names.push_back(entry.path().lexically_relative(scenario_dir));
  }
  std::ranges::sort(names);
  return names;
}

void make_card_image(const fs::path& image, const std::string& words) {
  std::istringstream rest(words);
  std::string name;
  rest >> name;
  Settings settings;
  for (std::string word; rest >> word;)
    settings[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
  fs::remove(image);
  make_image(image, name, settings);
}

/// Whatever state a scenario leaves a card in, its export must give the same card.
void expect_exact_export(const fs::path& image) {
  if (!fs::exists(image)) return;
  const Memory memory = read_image(image);
  const std::string yaml = export_card(memory, Secrets::shown);
  EXPECT_EQ(differences(Template::described_by(Node::from_yaml(yaml, "export")).build({}), memory),
            std::vector<std::string>())
      << yaml;
}

using Scenario = testing::TestWithParam<std::string>;

TEST_P(Scenario, GetsTheExpectedAnswers) {
  const TempFolder folder;
  LineReader lines(scenario_dir / GetParam());
  ScriptParser parser;
  std::unique_ptr<Card> card;
  std::unique_ptr<Player> player;
  int expectations = 0;
  while (const auto line = lines.next()) {
    const bool fresh = line->starts_with("# card:");
    if (fresh || *line == "# reinsert") {
      card.reset();
      expect_exact_export(folder / "card");
      if (fresh) make_card_image(folder / "card", line->substr(7));
      card = open_card(folder / "card");
      player = std::make_unique<Player>(*card, [](const Step&, ByteView) {});
    }
    const Steps steps = parser.feed(*line, lines.where());
    if (steps.empty()) continue;
    ASSERT_TRUE(player) << "no '# card:' line before " << lines.where();
    try {
      player->play(steps);
    } catch (const Error& failure) {
      ADD_FAILURE() << failure.what();
    }
    if (std::holds_alternative<Step::Expect>(steps.back().action)) ++expectations;
  }
  EXPECT_GT(expectations, 0);
  expect_exact_export(folder / "card");
}

INSTANTIATE_TEST_SUITE_P(Cards, Scenario, testing::ValuesIn(scenario_names()),
                         [](const auto& item) {
                           std::string name = fs::path(item.param).replace_extension();
                           std::ranges::replace_if(
                               name, [](char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

}  // namespace
}  // namespace softcard::test
