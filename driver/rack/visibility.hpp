// What PC/SC clients see of a card in a slot.
#pragma once

#include "driver/links/slots/slot_server.hpp"
#include "driver/pcsc/slot_watch.hpp"

namespace softcard {

/// Returns once clients see the server's card. False if nobody can look: there is no pcscd, or it
/// lacks the slot. Throws Error if pcscd has the slot, and does not show the card in 30 seconds.
bool await_visible(const SlotServer& server);

/// Made while a card is in, it tells when clients see that card gone.
class Departure {
 public:
  /// There is nothing to wait for with any other link.
  explicit Departure(const Link* link);

  void await();

 private:
  std::optional<SlotWatch> watch_;
};

}  // namespace softcard
