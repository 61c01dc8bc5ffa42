#include "driver/links/slots/slot_server.hpp"

#include "card-core/card_pulled.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/wire.hpp"

namespace softcard {
namespace {

std::optional<Bytes> answer(Card& card, const wire::Message& request) {
  switch (request.kind) {
    case wire::Kind::command: return card.transmit(request.payload);
    case wire::Kind::power_on:
    case wire::Kind::reset: return card.reset();
    case wire::Kind::power_off: card.power_off(); return Bytes();
    default: return std::nullopt;
  }
}

// Blocking reads and writes: an APDU costs one of each, and no trip through an event loop.
void converse(const Descriptor& reader, Card& card) {
  wire::Inbox inbox;
  wire::Buffer frame;
  for (bool connected = send_all(reader, wire::greeting); connected;) {
    const std::span<std::uint8_t> space = inbox.space();
    const ssize_t count = ::recv(reader.get(), space.data(), space.size(), 0);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return;
    const wire::Inbox::State state = inbox.received(count);
    if (state == wire::Inbox::State::malformed) return;
    if (state == wire::Inbox::State::incomplete) continue;
    const wire::Message request = inbox.take();
    const std::optional<Bytes> payload = answer(card, request);
    if (!payload) return;
    wire::encode({wire::Kind::answer, request.sequence, *payload}, frame);
    connected = send_all(reader, frame);
  }
}

}  // namespace

SlotServer::SlotServer(SlotSocket socket, std::shared_ptr<Card> card, OnLost on_lost)
    : card_(std::move(card)), on_lost_(std::move(on_lost)), socket_(std::move(socket)) {
  card_->power_off();
  thread_.emplace([this](const Interruption& stop) { accept_readers(stop); });
}

SlotServer::~SlotServer() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  if (current_reader_ >= 0) ::shutdown(current_reader_, SHUT_RD);
}

void SlotServer::accept_readers(const Interruption& stop) {
  try {
    while (stop.lets_happen(readable(socket_.listener()))) {
      const Descriptor reader = accept_from(socket_.listener());
      if (reader && may_use_cards(reader.get())) serve(reader);
    }
  } catch (const CardPulled& pulled) {
    if (on_lost_) on_lost_(pulled.what());
  }
}

void SlotServer::serve(const Descriptor& reader) {
  try {
    if (set_current_reader(reader.get())) converse(reader, *card_);
    card_->power_off();
  } catch (const CardPulled&) {
    set_current_reader(-1);
    throw;
  } catch (const std::exception& failure) {
    tell_user("slot " + std::to_string(slot()) + ": " + failure.what());
  }
  set_current_reader(-1);
}

bool SlotServer::set_current_reader(int descriptor) {
  const std::lock_guard lock(mutex_);
  current_reader_ = descriptor;
  return !closing_;
}

}  // namespace softcard
