#pragma once

#include "card-core/local_card.hpp"
#include "driver/links/vpcd/protocol.hpp"

namespace softcard {

namespace modem {
class Modem;
}

/// A card for the rack.
struct Arrival {
  std::string name;  // As the user gave it.
  std::shared_ptr<Card> card;

  /// Called once the card has left for good, by itself or by `eject`. The reason may be empty.
  std::function<void(const std::string& reason)> on_gone;

  /// When it is out it stays in its bay, and can come back.
  bool stays = false;

  /// For a vpcd card, where it came from.
  std::shared_ptr<vpcd::Meeting> origin;

  /// The card goes in here, and not into its slot.
  std::shared_ptr<modem::Modem> modem;

  /// The memory as `--set` asks for it. It is written once the card has a slot.
  std::optional<Memory> with_settings;
};

/// As it will be. Null for a card in another program.
inline const Memory* memory_of(const Arrival& arrival) {
  if (arrival.with_settings) return &*arrival.with_settings;
  auto* local = dynamic_cast<LocalCard*>(arrival.card.get());
  return local != nullptr ? &local->memory() : nullptr;
}

/// Throws Error if the image cannot be written.
inline void write_settings(const Arrival& arrival) {
  if (!arrival.with_settings) return;
  dynamic_cast<LocalCard&>(*arrival.card).rewrite(*arrival.with_settings);
  arrival.card->reset();
}

}  // namespace softcard
