#include "driver/rack/shared_card.hpp"

#include <utility>

namespace softcard::web {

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
  if (session_ == Session::page) return;
  session_ = Session::none;
  card_->power_off();
}

void SharedCard::end_session() {
  const std::lock_guard lock(mutex_);
  session_ = Session::none;
  card_->power_off();
}

std::optional<SharedCard::Snapshot> SharedCard::snapshot() {
  const std::unique_lock lock(mutex_,
                              std::chrono::system_clock::now() + std::chrono::milliseconds(50));
  if (!lock || local_ == nullptr) return std::nullopt;
  return Snapshot{local_->memory(), local_->session(0)};
}

Bytes SharedCard::PageSide::reset() {
  const std::lock_guard lock(shared_.mutex_);
  shared_.session_ = Session::page;
  return shared_.card_->reset();
}

Bytes SharedCard::PageSide::transmit(ByteView command) {
  const std::lock_guard lock(shared_.mutex_);
  if (std::exchange(shared_.session_, Session::page) == Session::none) shared_.card_->reset();
  return shared_.card_->transmit(command);
}

}  // namespace softcard::web
