#pragma once

#include <memory>

#include "driver/links/vpcd/protocol.hpp"
#include "softcard/card.hpp"

namespace softcard::vpcd {

/// A card in another program, to which we are the vpcd reader. Throws CardPulled once it has gone.
class RemoteCard final : public Card {
 public:
  /// Waits for its first ATR, for which some cards take seconds. `answer_limit` counts if it is
  /// above 10 seconds.
  explicit RemoteCard(Descriptor socket, std::chrono::milliseconds answer_limit = {});

  Bytes reset() override;
  void power_off() override;
  Bytes transmit(ByteView command) override;

  pollfd hung_up() const;

 private:
  void tell(Control control);
  Bytes ask(ByteView request);

  Descriptor socket_;
  std::chrono::milliseconds answer_limit_;
  bool powered_ = false;
};

/// For a CARD argument `vpcd:ADDRESS` or `vpcd-connect:ADDRESS`, where to meet that card. Else
/// null.
std::shared_ptr<Meeting> meeting_for(std::string_view argument);

/// Throws Error if no card comes in 30 seconds.
std::unique_ptr<RemoteCard> await_card(Meeting& meeting, std::chrono::milliseconds answer_limit);

}  // namespace softcard::vpcd
