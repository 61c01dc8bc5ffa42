// A CARD argument: the path of an image, or a template or a description for a card to throw away.
#pragma once

#include "card-core/nvm.hpp"
#include "profiles/catalog/templates.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// A file wins over a template of the same name, so that no write is thrown away by surprise.
bool names_template(const std::string& card);

/// Template::open(), which tells the user if it had to guess an encoding.
Template open_template(const std::string& source);

/// A copy of the card's memory.
Memory read_card(const std::string& card);

/// For other processes to show: the absolute path of an image, and any other name as it is.
std::string full_name(const std::string& card);

/// The powered card, which may also be a vpcd card.
std::unique_ptr<Card> obtain_card(const std::string& card, bool ephemeral);

/// An image is held and written to, unless `ephemeral`. Failed writes are told to the user.
Nvm load_card(const std::string& card, bool ephemeral);

}  // namespace softcard
