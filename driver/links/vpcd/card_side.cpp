#include "driver/links/vpcd/card_side.hpp"

#include "driver/system/messages.hpp"
#include "driver/system/stream.hpp"

namespace softcard::vpcd {
namespace {

constexpr std::chrono::seconds message_limit{5};

bool reply(const Descriptor& reader, ByteView answer) {
  return answer.size() <= max_message && send(reader, answer, Clock::now() + message_limit);
}

}  // namespace

void converse(const Descriptor& reader, Card& card, const Interruption& stop) {
  // vpcd polls for the ATR, also while the card is off, so that must not touch the card.
  Bytes atr = card.reset();
  card.power_off();
  while (stop.lets_happen(readable(reader))) {
    const std::optional<Bytes> request = receive(reader, Clock::now() + message_limit);
    if (!request || request->empty()) return;
    if (request->size() > 1) {
      if (!reply(reader, card.transmit(*request))) return;
      continue;
    }
    switch (request->front()) {
      case power_off: card.power_off(); break;
      case power_on:
      case reset: atr = card.reset(); break;
      case get_atr:
        if (!reply(reader, atr)) return;
        break;
      default: return;
    }
  }
}

CardServer::CardServer(Meeting meeting, std::string name, std::shared_ptr<Card> card,
                       OnLost on_lost)
    : meeting_(std::move(meeting)),
      name_(std::move(name)),
      card_(std::move(card)),
      on_lost_(std::move(on_lost)) {}

void CardServer::serve(const Interruption& stop) {
  try {
    while (const Descriptor reader = meeting_.next_peer(stop)) {
      tell_user(name_ + " is in the vpcd reader");
      converse(reader, *card_, stop);
      if (!stop.raised()) tell_user("the vpcd reader has gone; " + meeting_.text());
    }
  } catch (const std::exception& failure) {
    on_lost_(failure.what());
  }
}

}  // namespace softcard::vpcd
