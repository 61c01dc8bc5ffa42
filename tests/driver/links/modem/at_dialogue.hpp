#pragma once

#include <gmock/gmock.h>

#include "driver/links/modem/interpreter.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/families.hpp"
#include "tests/support/described.hpp"

namespace softcard::test {

/// A modem without its port, with a card of the template that is the test's parameter.
class AtDialogue : public testing::TestWithParam<std::string> {
 protected:
  explicit AtDialogue(bool has_network = false) : modem(has_network ? &network : nullptr) {}

  void insert(const std::string& description = "") {
    modem.set_card(nullptr);
    card = powered_card(Nvm(described("template: " + GetParam() + '\n' + description)));
    network.admit([this] { return card->memory(); });
    modem.set_card(card.get());
    modem.feed("ATE0+CMEE=1\r");
  }

  /// Gives the lines, with bars between them.
  static std::string lines_of(std::string output) {
    std::string lines;
    for (std::size_t end = 0; !output.empty(); output.erase(0, std::min(output.size(), end + 2))) {
      end = std::min(output.find("\r\n"), output.size());
      if (end > 0) lines += (lines.empty() ? "" : "|") + output.substr(0, end);
    }
    return lines;
  }

  std::string say(const std::string& input) {
    const bool ends_text = input.ends_with('\x1A') || input.ends_with('\x1B');
    return lines_of(modem.feed(ends_text ? input : input + '\r'));
  }

  void expect(std::initializer_list<std::pair<std::string, std::string>> dialogue) {
    for (const auto& [input, answer] : dialogue) EXPECT_EQ(say(input), answer) << input;
  }

  /// These come from outside, and give what the modem says of it.
  std::string set(const Settings& settings) {
    card->rewrite(changed(card->memory(), {.settings = settings}));
    return lines_of(modem.notify_change({}));
  }

  std::string arrive(const ShortMessage& message) {
    if (const auto said = modem.pass_on(message)) return lines_of(*said);
    Memory memory = card->memory();
    const std::vector<std::size_t> records = deliver(memory, message);
    card->rewrite(memory);
    return lines_of(modem.notify_change(records));
  }

  std::string content(const Path& path) const {
    return to_hex(card->memory().file(card->memory().resolved(path)).content);
  }

  bool is_usim() const { return GetParam() != "gsm-sim"; }

  std::unique_ptr<LocalCard> card;
  modem::Network network;
  modem::Interpreter modem;
};

inline std::string number_of_test(const testing::TestParamInfo<std::string>& item) {
  return std::to_string(item.index);
}

}  // namespace softcard::test
