// The JSON that the page reads.
#pragma once

#include "driver/web/stepper.hpp"

namespace softcard::web {

/// What the page is told of a slot.
struct SlotPicture {
  Rack::BayPointer bay;  // Null for an empty one.
  const Stepper* stepper = nullptr;
  std::size_t script_version = 0;
};

std::string state_json(const std::vector<SlotPicture>& slots, const History::News& news,
                       Secrets secrets);
std::string card_json(const SlotPicture& slot, Secrets secrets);
std::string script_json(const Stepper& stepper);

/// Of the paragraph that was done last.
std::string outcome_json(const Stepper& stepper, Secrets secrets);

}  // namespace softcard::web
