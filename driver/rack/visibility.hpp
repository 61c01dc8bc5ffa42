// What PC/SC clients see of a card in a slot.
#pragma once

#include "driver/links/slots/slot_server.hpp"
#include "driver/pcsc/slot_watch.hpp"

namespace softcard {

/// What it means that there is no pcscd with a card's slot.
enum class Unseen { is_fine, is_failure };

/// Returns once clients see the server's card, and gives their name for the slot. Throws Error if
/// the card leaves first, or if pcscd does not show it in 30 seconds.
std::string await_visible(const SlotServer& server, Unseen unseen);

inline constexpr const char* still_shown =
    "the card is out, but pcscd still shows it after 10 seconds";

/// Made while a card is in, it tells when clients see that card gone.
class Departure {
 public:
  /// There is nothing to wait for with any other link.
  explicit Departure(const Link* link);

  /// False if they still see it after 10 seconds.
  bool await();

 private:
  std::optional<SlotWatch> watch_;
};

}  // namespace softcard
