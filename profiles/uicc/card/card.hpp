#pragma once

#include "card-core/apdu.hpp"
#include "card-core/local_card.hpp"

namespace softcard::uicc {

std::unique_ptr<LocalCard> make_card(Nvm nvm);

std::string_view command_name(const Command& command);

}  // namespace softcard::uicc
