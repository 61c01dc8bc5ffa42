#pragma once

#include <functional>

#include "card-core/text/complaints.hpp"
#include "driver/script/short_words.hpp"
#include "driver/script/step.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// Runs the steps of a script on a card.
class Player {
 public:
  using Outcome = ShortWords::Outcome;
  using Listener = std::function<void(const Step& step, const Outcome& outcome)>;

  Player(Card& card, Listener on_answer) : Player(card, KnownCard(card), std::move(on_answer)) {}
  Player(Card& card, KnownCard known, Listener on_answer)
      : card_(card), words_(card, std::move(known)), on_answer_(std::move(on_answer)) {}

  ShortWords& words() { return words_; }

  /// From now on, an answer other than the expected one is told here, and is no reason to stop.
  void keep_going(Complaints& differences) { differences_ = &differences; }

  /// How many answers have been compared.
  std::size_t compared() const { return compared_; }

  /// Stops with an Error at an answer other than the expected one, or if the card is mute.
  void play(const Steps& steps);

 private:
  void play(const Step& step);
  void compare(const Pattern& pattern, const std::string& where);
  Bytes exchange(const Step::Send& send);

  Card& card_;
  ShortWords words_;
  Listener on_answer_;
  Outcome last_;
  Complaints* differences_ = nullptr;
  std::size_t compared_ = 0;
};

}  // namespace softcard
