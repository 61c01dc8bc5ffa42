#include "driver/web/script.hpp"

#include "softcard/error.hpp"

namespace softcard::web {

Script::Script(Rack& rack, Rack::BayPointer bay, const Clients& clients, Outline outline)
    : rack_(rack), bay_(std::move(bay)), clients_(clients) {
  load(std::move(outline));
}

std::future<void> Script::move(Move how) {
  pause();
  return lane_.add([this, how = std::move(how)] { make_move(how); });
}

std::future<void> Script::move_on(Move how) {
  pause();
  return lane_.add([this, how = std::move(how), failures_before = failures_.load()] {
    if (failures_ != failures_before) throw Error("The move before this one has failed.");
    make_move(how);
  });
}

std::future<void> Script::replace(Outline outline) {
  pause();
  return lane_.add([this, outline = std::move(outline)]() mutable {
    ++version_;
    load(std::move(outline));
  });
}

void Script::forget_failure() {
  lane_.offer([this] { publish(stepper_->failure()); });
}

void Script::play() try {
  const std::size_t player = ++players_;
  player_ = player;
  lane_.add([this, player] { play_on(player); });
} catch (const Error&) {
  pause();
  throw;
}

std::shared_ptr<const ScriptState> Script::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

void Script::load(Outline outline) {
  const auto on_client_end = [this] { lane_.offer([this] { make_move([](Stepper&) {}); }); };
  stepper_ = std::make_unique<Stepper>(rack_, bay_, std::move(outline), clients_, on_client_end);
  publish("");
}

// A move that fails has also changed the script's state.
void Script::make_move(const Move& how) {
  try {
    stepper_->settle();
    how(*stepper_);
  } catch (const std::exception& failure) {
    pause();
    ++failures_;
    publish(failure.what());
    throw;
  }
  if (!stepper_->failure().empty()) pause();
  publish(stepper_->failure());
}

void Script::play_on(std::size_t player) {
  constexpr std::chrono::milliseconds time_between_commands{250};
  if (player_ != player) return;
  if (!stepper_->awaits_client()) make_move(&Stepper::step);
  if (stepper_->next_line() == 0) pause();
  lane_.offer_at(Clock::now() + time_between_commands, [this, player] { play_on(player); });
}

void Script::publish(std::string failure) {
  auto state = std::make_shared<const ScriptState>(
      ScriptState{.outline = stepper_->outline(),
                  .version = version_,
                  .moves = stepper_->moves(),
                  .next_line = stepper_->next_line(),
                  .done = stepper_->done(),
                  .has_begun = !stepper_->is_at_start(),
                  .is_within_paragraph = stepper_->is_within_paragraph(),
                  .awaits_client = stepper_->awaits_client(),
                  .failure = std::move(failure),
                  .outcome = stepper_->outcome()});
  const std::lock_guard lock(mutex_);
  state_.swap(state);
}

}  // namespace softcard::web
