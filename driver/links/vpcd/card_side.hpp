#pragma once

#include "driver/links/vpcd/protocol.hpp"
#include "softcard/card.hpp"

namespace softcard::vpcd {

/// Until this reader has gone, or `stop`.
void converse(const Descriptor& reader, Card& card, const Interruption& stop);

/// Plays the card to one vpcd reader after another, until `stop`. Throws CardPulled.
void serve(Meeting& meeting, const std::string& name, Card& card, const Interruption& stop);

}  // namespace softcard::vpcd
