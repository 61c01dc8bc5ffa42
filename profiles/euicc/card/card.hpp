#pragma once

#include "card-core/local_card.hpp"

namespace softcard::euicc {

std::unique_ptr<LocalCard> make_card(Nvm nvm);

}  // namespace softcard::euicc
