#pragma once

#include "softcard/card.hpp"

namespace softcard {

/// A dialogue on the terminal, until `exit` or Ctrl-D.
void run_prompt(Card& card);

}  // namespace softcard
