#pragma once

#include <functional>

#include "driver/script/parser.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// Runs the steps of a script on a card.
class Player {
 public:
  using Listener = std::function<void(const Step& step, ByteView answer)>;

  Player(Card& card, Listener on_answer) : card_(card), on_answer_(std::move(on_answer)) {}

  /// Stops with an Error at an answer other than the expected one, or if the card is mute.
  void play(const Steps& steps);

 private:
  void play(const Step& step);

  Card& card_;
  Listener on_answer_;
  Bytes last_answer_;
};

}  // namespace softcard
