#pragma once

#include "card-core/local_card.hpp"

namespace softcard::uicc {

std::unique_ptr<LocalCard> make_card(Nvm nvm);

}  // namespace softcard::uicc
