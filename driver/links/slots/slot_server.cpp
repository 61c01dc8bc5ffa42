#include "driver/links/slots/slot_server.hpp"

#include "card-core/card_pulled.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/peers.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/wire.hpp"

namespace softcard {

SlotServer::SlotServer(SlotSocket socket, std::shared_ptr<Card> card, OnLost on_lost,
                       std::shared_ptr<Keypad> keypad)
    : card_(std::move(card)),
      on_lost_(std::move(on_lost)),
      keypad_(std::move(keypad)),
      socket_(std::move(socket)) {
  card_->power_off();
  thread_.emplace([this](const Interruption& stop) { accept_readers(stop); });
}

SlotServer::~SlotServer() {
  socket_.withdraw();
  const std::lock_guard lock(mutex_);
  closing_ = true;
  if (current_reader_ >= 0) ::shutdown(current_reader_, SHUT_RD);
}

bool SlotServer::is_taken_up() const {
  const std::lock_guard lock(mutex_);
  return is_taken_up_;
}

bool SlotServer::await_take_up(Deadline deadline) const {
  std::unique_lock lock(mutex_);
  taken_up_.wait_until(lock, deadline, [this] { return is_taken_up_ || lost_; });
  return is_taken_up_;
}

bool SlotServer::swap(const std::function<void()>& exchange) {
  const std::lock_guard turn(answering_);
  if (lost_) return false;
  exchange();
  const std::lock_guard lock(mutex_);
  if (current_reader_ < 0) return true;
  swapped_ = true;
  is_taken_up_ = false;
  ::shutdown(current_reader_, SHUT_RD);
  socket_.touch();
  return true;
}

void SlotServer::accept_readers(const Interruption& stop) {
  while (!lost_ && stop.lets_happen(readable(socket_.listener()))) {
    const Descriptor reader = accept_from(socket_.listener());
    if (reader && may_use_cards(reader.get())) serve(reader);
    // The reader learns of it last, so that its client can put the card back at once.
    if (lost_ && on_lost_) poll_until(stop.readable(), Deadline::max());
    set_current_reader(-1);
  }
}

void SlotServer::serve(const Descriptor& reader) {
  try {
    if (set_current_reader(reader.get())) converse(reader);
    card_->power_off();
  } catch (const CardPulled& pulled) {
    lost_ = true;
    if (on_lost_) on_lost_(pulled.what());
  } catch (const std::exception& failure) {
    tell_user("slot " + std::to_string(slot()) + ": " + failure.what());
  }
}

// Blocking reads and writes: an APDU costs one of each, and no trip through an event loop.
void SlotServer::converse(const Descriptor& reader) {
  wire::Inbox inbox;
  wire::Buffer frame;
  std::array greeting = wire::greeting;
  if (keypad_) greeting.back() = wire::keypad_version;
  for (bool connected = send_all(reader, greeting); connected;) {
    const std::span<std::uint8_t> space = inbox.space();
    const ssize_t count = ::recv(reader.get(), space.data(), space.size(), 0);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return;
    const wire::Inbox::State state = inbox.received(count);
    if (state == wire::Inbox::State::malformed) return;
    if (state == wire::Inbox::State::incomplete) continue;
    const wire::Message request = inbox.take();
    const std::optional<Bytes> payload = answer(request);
    if (!payload) return;
    wire::encode({wire::Kind::answer, request.sequence, *payload}, frame);
    connected = send_all(reader, frame);
  }
}

std::optional<Bytes> SlotServer::answer(const wire::Message& request) {
  if (request.kind == wire::Kind::keypad && keypad_ && request.payload.size() == 1)
    return keypad_->take(wire::Prompt{request.payload[0]});
  const std::lock_guard turn(answering_);
  try {
    return swapped_ ? std::nullopt : ask_card(request);
  } catch (const CardPulled&) {
    const std::lock_guard lock(mutex_);
    lost_ = true;
    taken_up_.notify_all();
    throw;
  }
}

std::optional<Bytes> SlotServer::ask_card(const wire::Message& request) {
  switch (request.kind) {
    case wire::Kind::command: return card_->transmit(request.payload);
    case wire::Kind::power_off: card_->power_off(); return Bytes();
    case wire::Kind::power_on:
    case wire::Kind::reset: break;
    default: return std::nullopt;
  }
  Bytes atr = card_->reset();
  const std::lock_guard lock(mutex_);
  is_taken_up_ = true;
  taken_up_.notify_all();
  return atr;
}

bool SlotServer::set_current_reader(int descriptor) {
  const std::scoped_lock lock(answering_, mutex_);
  current_reader_ = descriptor;
  is_taken_up_ = swapped_ = false;
  return !closing_;
}

}  // namespace softcard
