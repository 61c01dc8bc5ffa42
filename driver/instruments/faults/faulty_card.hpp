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

  /// Gives the faults that can still strike, as the user wrote them.
  std::vector<std::string> specs() const;

  Bytes reset() override;
  void select_protocol(Protocol protocol) override { card_->select_protocol(protocol); }
  void power_off() override { card_->power_off(); }
  Bytes transmit(ByteView command) override;

 private:
  struct ActiveFault {
    Fault fault;
    std::optional<Path> file;  // The selector `file` has named this one.
    std::uint64_t matches = 0;
    std::uint64_t writes = 0;
    bool strikes = false;  // It strikes the current command.

    bool is_for_some_commands() const { return fault.on || file || fault.has_last(); }
  };

  std::optional<Path> real_file_of(ByteView command) const;
  void choose_striking(ByteView command);
  const Fault* striking(Fault::Action action) const;
  void before_write();
  bool stops_write(ActiveFault& active) const;
  Bytes answer_to(ByteView command);
  Bytes with_retries(ByteView command, ByteView answer, unsigned retries) const;
  void end_passing_damage();

  std::shared_ptr<Card> card_;
  LocalCard* local_;
  std::vector<ActiveFault> faults_;
  Pause pause_;
  Bytes atr_;
  std::uint64_t writes_ = 0;  // The current command has made this many.
};

}  // namespace softcard
