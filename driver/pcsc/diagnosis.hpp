// Each link from the handler's library to an APDU.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "softcard/card.hpp"

namespace softcard {

struct Finding {
  std::string check;
  bool sound = true;
  std::string detail;  // Of a fault: what is wrong, and what to do.
};

/// Keeps the card in a free slot for the time of `meanwhile`.
using WithCardInserted = std::function<void(std::shared_ptr<Card> card,
                                            const std::function<void(unsigned slot)>& meanwhile)>;

/// Stops at the first fault that makes the later checks pointless.
std::vector<Finding> diagnose(const WithCardInserted& with_card_inserted);

/// Why no program would see a card, if none would.
std::optional<std::string> reader_fault();

/// Tells that to the user.
void warn_of_reader_faults();

}  // namespace softcard
