#include "driver/script/script_runner.hpp"

#include <fmt/format.h>

#include "card-core/instructions.hpp"
#include "driver/script/apdu_layout.hpp"
#include "driver/system/card_pulled.hpp"
#include "profiles/kit/transmit.hpp"
#include "softcard/error.hpp"

namespace softcard {

void ScriptRunner::run(const Steps& steps) {
  for (const Step& step : steps) {
    try {
      run_step(step);
    } catch (const CardPulled& failure) {
      throw CardPulled(step.where + ": " + failure.what());
    } catch (const Error& failure) {
      throw Error(step.where + ": " + failure.what());
    }
  }
}

void ScriptRunner::run_step(const Step& step) {
  if (const auto* expect = std::get_if<Step::Expect>(&step.action)) {
    compare(expect->answer, step.where);
    return;
  }
  const auto* send = std::get_if<Step::Send>(&step.action);
  if (send != nullptr && send->apdu[apdu_layout::ins_at] == ins::select) words_.forget_card_state();
  if (send != nullptr && send->recorded) {
    replay(step, *send);
    return;
  }
  replay_.interrupt();
  accept(step, carry_out(step));
  const auto* words = std::get_if<Step::Words>(&step.action);
  if (words != nullptr && words->verb == Step::Words::Verb::authenticate) judge(step.where);
}

/// A card that fails `authenticate` counts as one whose answer differs.
void ScriptRunner::judge(const std::string& where) {
  ++compared_;
  if (last_.failure.empty()) return;
  if (differences_ == nullptr) throw Error(last_.failure);
  differences_->add(where, last_.failure, "that failed to authenticate");
}

void ScriptRunner::replay(const Step& step, const Step::Send& send) {
  Replay::Result result = replay_.play(send, step.where);
  if (result.answer) accept(step, {.answer = std::move(*result.answer)});
  if (result.verdict == Replay::Verdict::not_compared) return;
  ++compared_;
  if (result.verdict == Replay::Verdict::same) return;
  const Pattern expected(fmt::format("* {:04X}", send.recorded->status().value));
  differ(expected, step.where, result.cause);
}

void ScriptRunner::accept(const Step& step, Outcome outcome) {
  if (outcome.answer.empty()) throw Error("the card is mute");
  on_answer_(step, outcome);
  last_ = std::move(outcome);
}

ScriptRunner::Outcome ScriptRunner::carry_out(const Step& step) {
  if (const auto* words = std::get_if<Step::Words>(&step.action)) return words_.run(*words);
  if (const auto* send = std::get_if<Step::Send>(&step.action)) return {.answer = exchange(*send)};
  words_.forget_card_state();
  return {.answer = card_.reset()};
}

void ScriptRunner::compare(const Pattern& pattern, const std::string& where) {
  ++compared_;
  if (pattern.matches(last_.answer) || pattern.matches(last_.rest())) return;
  differ(pattern, where);
}

void ScriptRunner::differ(const Pattern& pattern, const std::string& where,
                          const std::string& cause) {
  const std::string expected = "expected " + pattern.text();
  std::string difference = expected + ", but the card answered " + to_hex(last_.rest(), " ");
  if (!cause.empty()) difference += ": " + cause;
  const StatusWord status = status_of(last_.answer);
  if (differences_ == nullptr) throw Error(difference);
  differences_->add(where, difference,
                    fmt::format("that {}, and got {:04X}", expected, status.value));
}

Bytes ScriptRunner::exchange(const Step::Send& send) {
  if (send.secured) return send.secured(card_, send.apdu);
  if (send.fetch == Step::Fetch::nothing) return card_.transmit(send.apdu);
  const auto fetches = [&](StatusWord status) {
    if (send.fetch == Step::Fetch::also_of_sim) return status.has_response_data();
    return status.sw1() == sw::bytes_available.sw1();
  };
  const auto corrects_length = [](StatusWord status) { return status.sw1() == sw::wrong_le.sw1(); };
  const Transmit transmit = [&](ByteView command) { return card_.transmit(command); };
  return transmit_and_fetch(transmit, send.apdu,
                            {.fetches = fetches, .corrects_length = corrects_length});
}

}  // namespace softcard
