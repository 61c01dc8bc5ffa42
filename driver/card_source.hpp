// A CARD argument: the path of an image, or the name of a template for a card to throw away.
#pragma once

#include "card-core/nvm.hpp"

namespace softcard {

/// A file wins over a template of the same name, so that no write is thrown away by surprise.
bool names_template(const std::string& card);

/// A copy of the card's memory.
Memory read_card(const std::string& card);

/// An image is held and written to, unless `ephemeral`. Failed writes are told to the user.
Nvm load_card(const std::string& card, bool ephemeral);

}  // namespace softcard
