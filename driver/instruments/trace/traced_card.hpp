#pragma once

#include "driver/instruments/trace/exchange.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

/// Tells a listener of everything that passes.
class TracedCard final : public Card {
 public:
  /// `local` is the card behind `card`, or null for one in another program.
  TracedCard(std::shared_ptr<Card> card, LocalCard* local, ExchangeListener listener);

  Bytes reset() override;
  void power_off() override;
  Bytes transmit(ByteView apdu) override;

 private:
  Exchange start(Exchange::Kind kind) const;
  Path current_file(const Command& command) const;
  Secrecy secrecy(const Command& command, const Path& path) const;
  void find_secrets(Exchange& exchange, const Command& command, const Path& path_before);

  std::shared_ptr<Card> card_;
  LocalCard* local_;
  const Dialect& dialect_;
  ExchangeListener listener_;
  bool secret_is_waiting_ = false;
  bool powered_ = false;
};

}  // namespace softcard
