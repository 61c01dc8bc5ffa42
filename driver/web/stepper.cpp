#include "driver/web/stepper.hpp"

#include <sstream>

#include "driver/script/parser.hpp"
#include "driver/script/player.hpp"

namespace softcard::web {

Stepper::Stepper(std::string_view text) {
  ScriptParser parser;
  std::istringstream stream{std::string(text)};
  for (std::string line; !parser.ended() && std::getline(stream, line);) {
    lines_.push_back(line);
    for (Step& step : parser.feed(line, "line " + std::to_string(lines_.size()))) {
      if (!std::holds_alternative<Step::Expect>(step.action))
        commands_.push_back({lines_.size(), {}});
      commands_.back().steps.push_back(std::move(step));
    }
  }
  parser.finish();
}

void Stepper::step(Card& card) {
  if (next_ == commands_.size()) return;
  Player(card, [](const Step&, ByteView) {}).play(commands_[next_].steps);
  ++next_;
}

}  // namespace softcard::web
