#include "driver/rack/serving_card.hpp"

#include <utility>

#include "driver/rack/new_card.hpp"
#include "driver/rack/unlocked.hpp"
#include "profiles/applications/card/application_card.hpp"
#include "softcard/error.hpp"

namespace softcard {

Bytes ServingCard::transmit(ByteView command) {
  has_lost_its_answer_ = false;
  Bytes answer = card_->transmit(command);
  if (has_lost_its_answer_) return {};
  return answer;
}

void ServingCard::set_card(std::shared_ptr<Card> card) {
  LocalCard* local = as_local(card);
  applications_ = local != nullptr ? applications::as_application_card(*local) : nullptr;
  card_ = std::move(card);
  aids_on_card_.clear();
  card_is_outdated_ = true;
}

void ServingCard::serve(const Bytes& aid, std::chrono::milliseconds time_limit,
                        const std::function<Descriptor()>& connect) {
  constexpr std::size_t max_functions = 64;
  if (applications_ == nullptr)
    throw UsageError(
        "this card takes no applications; use the template custom, or a UICC such as usim");
  drop_ended_functions();
  if (functions_.size() == max_functions && !functions_.contains(aid))
    throw Error("the card has 64 functions already, which is the limit");
  if (!interruption_) {
    interruption_.emplace();
    if (is_interrupted_) interruption_->raise();
  }
  auto function = std::make_shared<RemoteFunction>(connect(), aid, time_limit);
  functions_[aid] = std::move(function);
  card_is_outdated_ = true;
}

std::vector<Bytes> ServingCard::aids() {
  drop_ended_functions();
  std::vector<Bytes> all;
  for (const auto& [aid, function] : functions_) all.push_back(aid);
  return all;
}

void ServingCard::update_card() {
  drop_ended_functions();
  if (!std::exchange(card_is_outdated_, false) || applications_ == nullptr) return;
  for (const Bytes& aid : std::exchange(aids_on_card_, {})) {
    if (!functions_.contains(aid)) applications_->stop_serving(aid);
  }
  for (const auto& entry : functions_) {
    applications_->serve(entry.first, [this, function = entry.second](ByteView command) {
      return ask(*function, command);
    });
    aids_on_card_.push_back(entry.first);
  }
}

void ServingCard::interrupt() {
  const bool is_new = !std::exchange(is_interrupted_, true);
  if (is_new && interruption_) interruption_->raise();
}

void ServingCard::allow_waits() {
  is_interrupted_ = false;
  if (interruption_) interruption_->take();
}

// Looking before each command takes no thread, and no command can overtake a hang-up.
void ServingCard::drop_ended_functions() {
  const std::size_t dropped = std::erase_if(functions_, [](const auto& entry) {
    return poll_until(closed_by_peer(entry.second->socket()), Clock::now());
  });
  if (dropped > 0) card_is_outdated_ = true;
}

Bytes ServingCard::ask(RemoteFunction& function, ByteView command) {
  std::optional<Bytes> answer;
  if (!is_interrupted_) {
    const Unlocked unlocked(mutex_);
    answer = function.ask(command, *interruption_);
  }
  has_lost_its_answer_ = !answer;
  return std::move(answer).value_or(Bytes());
}

}  // namespace softcard
