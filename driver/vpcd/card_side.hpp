#pragma once

#include "driver/vpcd/protocol.hpp"
#include "softcard/card.hpp"

namespace softcard::vpcd {

/// Plays the card to one vpcd reader after another, until `stop`. Throws CardPulled.
void serve(Meeting& meeting, const std::string& name, Card& card, const Interruption& stop);

}  // namespace softcard::vpcd
