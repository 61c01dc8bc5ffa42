#pragma once

#include "card-core/local_card.hpp"
#include "driver/instruments/faults/fault.hpp"
#include "ifd-handler/wire/interruption.hpp"

namespace softcard {

/// Makes a card misbehave. No fault reaches the image: a write either happens whole or not at all.
class FaultyCard final : public Card {
 public:
  /// `local` is `card`, or null for one in another program. `ending` cuts delays short.
  /// Throws UsageError for a fault that this card cannot have.
  FaultyCard(std::shared_ptr<Card> card, LocalCard* local, const std::vector<Fault>& faults,
             std::shared_ptr<const Interruption> ending);

  Bytes reset() override;
  void power_off() override { card_->power_off(); }
  Bytes transmit(ByteView command) override;

 private:
  struct Armed {
    Fault fault;
    std::uint64_t matches = 0;
    std::uint64_t writes = 0;
    bool strikes = false;  // The current command.
  };

  void choose(ByteView command);
  const Fault* striking(Fault::Action action) const;
  void before_write();
  Bytes answer_to(ByteView command);
  void pause(std::chrono::microseconds time) const;

  std::shared_ptr<Card> card_;
  LocalCard* local_;
  std::vector<Armed> faults_;
  std::shared_ptr<const Interruption> ending_;
  Bytes atr_;
  std::uint64_t writes_ = 0;  // Of the current command.
};

}  // namespace softcard
