#pragma once

#include <chrono>

#include "card-core/local_card.hpp"
#include "driver/instruments/faults/fault.hpp"

namespace softcard {

/// Makes a card misbehave. No fault reaches the image: a write either happens whole or not at all.
class FaultyCard final : public Card {
 public:
  using Pause = std::function<void(std::chrono::microseconds)>;

  /// `local` is `card`, or null for one in another program. It has no faults yet.
  FaultyCard(std::shared_ptr<Card> card, LocalCard* local, Pause pause);

  /// Their counts start now. Throws UsageError, and adds none, for one that this card cannot have.
  void add(const std::vector<Fault>& faults);
  void clear();

  /// Of those that can still strike.
  std::vector<std::string> specs() const;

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

  std::shared_ptr<Card> card_;
  LocalCard* local_;
  std::vector<Armed> faults_;
  Pause pause_;
  Bytes atr_;
  std::uint64_t writes_ = 0;  // Of the current command.
};

}  // namespace softcard
