#pragma once

#include <atomic>

#include "driver/links/link.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/rack/shared_card.hpp"
#include "driver/system/background.hpp"

namespace softcard {

/// A card for the rack.
struct Arrival {
  std::string name;  // As the user gave it.
  std::shared_ptr<Card> card;

  /// Called once the card has left for good, by itself or by `eject`. The reason may be empty.
  std::function<void(const std::string& reason)> on_gone;
};

/// The place of one card in the rack: the card behind its instruments, and its link.
class Bay {
 public:
  Bay(Arrival arrival, std::shared_ptr<SharedCard> card, unsigned slot)
      : name_(std::move(arrival.name)),
        full_name_(softcard::full_name(name_)),
        on_gone_(std::move(arrival.on_gone)),
        card_(std::move(card)),
        slot_(slot) {}

  const std::string& name() const { return name_; }
  const std::string& full_name() const { return full_name_; }
  SharedCard& card() const { return *card_; }
  bool is_in() const { return is_in_; }

  /// For a card in a vpcd reader, its position among those.
  unsigned slot() const { return slot_; }

 private:
  friend class Rack;

  const std::string name_;
  const std::string full_name_;
  const std::function<void(const std::string& reason)> on_gone_;
  const std::shared_ptr<SharedCard> card_;
  const unsigned slot_;
  std::atomic<bool> is_in_ = false;

  std::mutex moving_;  // Held while the card goes in or out.
  std::size_t insertions_ = 0;
  std::unique_ptr<Link> link_;
  std::unique_ptr<Background> attendant_;
};

}  // namespace softcard
