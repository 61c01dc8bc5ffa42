// The checks of `doctor`, which follow each link from the handler's library to an APDU.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ifd-handler/wire/sockets.hpp"
#include "softcard/card.hpp"

namespace softcard {

struct Finding {
  std::string check;
  bool sound = true;
  std::string detail;  // For a fault, it says what is wrong and what to do.
};

/// Keeps the card in a free slot for the time of `meanwhile`.
using WithCardInserted = std::function<void(std::shared_ptr<Card> card,
                                            const std::function<void(unsigned slot)>& meanwhile)>;

/// Stops at the first fault that makes the later checks pointless.
std::vector<Finding> diagnose(const WithCardInserted& with_card_inserted);

/// Waits until the handler calls at a slot's socket. Throws an Error that says what to do if it
/// does not.
void require_handler(const Descriptor& listener, const SocketAddress& address);

/// Tells whether the service lists any slot of the configured reader.
bool reader_is_shown();

/// Gives the reason why no program would see a card, if there is one.
std::optional<std::string> reader_fault();

/// Tells the user of the `reader_fault()`.
void warn_of_reader_faults();

}  // namespace softcard
