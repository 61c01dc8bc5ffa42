#include "driver/script/player.hpp"

#include "card-core/card_pulled.hpp"
#include "softcard/error.hpp"

namespace softcard {

void Player::play(const Steps& steps) {
  for (const Step& step : steps) {
    try {
      play(step);
    } catch (const CardPulled& failure) {
      throw CardPulled(step.where + ": " + failure.what());
    } catch (const Error& failure) {
      throw Error(step.where + ": " + failure.what());
    }
  }
}

void Player::play(const Step& step) {
  if (const auto* expect = std::get_if<Step::Expect>(&step.action)) {
    if (expect->answer.matches(last_answer_)) return;
    throw Error("expected " + expect->answer.text() + ", but the card answered " +
                to_hex(last_answer_, " "));
  }
  const auto* send = std::get_if<Step::Send>(&step.action);
  if (send == nullptr) {
    last_answer_ = card_.reset();
  } else {
    last_answer_ = send->secured ? send->secured(card_, send->apdu) : card_.transmit(send->apdu);
  }
  if (last_answer_.empty()) throw Error("the card is mute");
  on_answer_(step, last_answer_);
}

}  // namespace softcard
