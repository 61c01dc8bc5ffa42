#pragma once

#include "card-core/nvm.hpp"
#include "softcard/card.hpp"

namespace softcard::cardos {

std::unique_ptr<Card> make_card(Nvm nvm);

}  // namespace softcard::cardos
