#pragma once

#include <memory>

#include "driver/links/vpcd/protocol.hpp"
#include "softcard/card.hpp"

namespace softcard::vpcd {

/// A card in another program, to which we are the vpcd reader. Throws CardPulled once it has gone.
class RemoteCard final : public Card {
 public:
  /// Waits for its first ATR, for which some cards take seconds.
  explicit RemoteCard(Descriptor socket);

  Bytes reset() override;
  void power_off() override;
  Bytes transmit(ByteView command) override;

  pollfd hung_up() const;

 private:
  void tell(Control control);
  Bytes ask(ByteView request);

  Descriptor socket_;
  bool powered_ = false;
};

/// For a CARD argument `vpcd:ADDRESS` or `vpcd-connect:ADDRESS`, waits for that card. Else null.
std::unique_ptr<Card> await_card(std::string_view argument);

}  // namespace softcard::vpcd
