#pragma once

#include "card-core/apdu.hpp"
#include "card-core/local_card.hpp"

namespace softcard::cardos {

std::unique_ptr<LocalCard> make_card(Nvm nvm);

}  // namespace softcard::cardos
