#include "driver/script/player.hpp"

#include <fmt/format.h>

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
  if (const auto* expect = std::get_if<Step::Expect>(&step.action))
    return compare(expect->answer, step.where);
  Outcome outcome;
  if (const auto* words = std::get_if<Step::Words>(&step.action)) {
    outcome = words_.run(*words);
  } else {
    const auto* send = std::get_if<Step::Send>(&step.action);
    if (send == nullptr || send->apdu[1] == 0xA4) words_.lose_track();
    outcome.answer = send != nullptr ? exchange(*send) : card_.reset();
  }
  if (outcome.answer.empty()) throw Error("the card is mute");
  on_answer_(step, outcome);
  last_ = std::move(outcome);
}

void Player::compare(const Pattern& pattern, const std::string& where) {
  ++compared_;
  if (pattern.matches(last_.answer) || pattern.matches(last_.rest())) return;
  const std::string expected = "expected " + pattern.text();
  const std::string difference = expected + ", but the card answered " + to_hex(last_.rest(), " ");
  const StatusWord status = status_of(last_.answer);
  if (differences_ != nullptr)
    return differences_->add(where, difference,
                             fmt::format("that {}, and got {:04X}", expected, status.value));
  throw Error(difference);
}

Bytes Player::exchange(const Step::Send& send) {
  constexpr int most_rounds = 300;
  if (send.secured) return send.secured(card_, send.apdu);
  Bytes command = send.apdu;
  Bytes answer = card_.transmit(command);
  Bytes earlier;
  for (int round = 0;
       send.fetch != Step::Fetch::nothing && answer.size() >= 2 && round < most_rounds; ++round) {
    const std::uint8_t group = answer[answer.size() - 2];
    if (group == 0x6C && command.size() <= 5) {
      command = join(ByteView(command).first(4), ByteView(answer).last(1));
    } else if (group == 0x61 || (group == 0x9F && send.fetch == Step::Fetch::also_of_sim)) {
      append(earlier, ByteView(answer).first(answer.size() - 2));
      command = {group == 0x9F ? command[0] : low_byte(command[0] & 0x4F), 0xC0, 0, 0,
                 answer.back()};
    } else {
      break;
    }
    answer = card_.transmit(command);
  }
  return answer.empty() ? answer : join(earlier, answer);
}

}  // namespace softcard
