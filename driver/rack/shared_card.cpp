#include "driver/rack/shared_card.hpp"

#include <utility>

namespace softcard {
namespace {

class NoCard final : public Card {
  Bytes reset() override { return {}; }
  void power_off() override {}
  Bytes transmit(ByteView /*command*/) override { return {}; }
};

}  // namespace

Bytes SharedCard::reset() {
  const std::lock_guard lock(mutex_);
  session_ = Session::reader;
  return card_->reset();
}

Bytes SharedCard::transmit(ByteView command) {
  const std::lock_guard lock(mutex_);
  return card_->transmit(command);
}

void SharedCard::power_off() {
  const std::lock_guard lock(mutex_);
  if (session_ == Session::front_end) return;
  session_ = Session::off;
  card_->power_off();
}

void SharedCard::end_session() {
  const std::lock_guard lock(mutex_);
  session_ = Session::off;
  card_->power_off();
}

void SharedCard::release() {
  const std::lock_guard lock(mutex_);
  card_ = std::make_shared<NoCard>();
  local_ = nullptr;
}

std::optional<SharedCard::Snapshot> SharedCard::snapshot() {
  const std::unique_lock lock(mutex_,
                              std::chrono::system_clock::now() + std::chrono::milliseconds(50));
  if (!lock || local_ == nullptr) return std::nullopt;
  return Snapshot{local_->memory(), local_->session(0)};
}

Bytes SharedCard::FrontSide::reset() {
  const std::lock_guard lock(shared_.mutex_);
  shared_.session_ = Session::front_end;
  return shared_.card_->reset();
}

Bytes SharedCard::FrontSide::transmit(ByteView command) {
  const std::lock_guard lock(shared_.mutex_);
  if (std::exchange(shared_.session_, Session::front_end) == Session::off) shared_.card_->reset();
  return shared_.card_->transmit(command);
}

}  // namespace softcard
