// What the page polls for.
#pragma once

#include "driver/web/scripts.hpp"
#include "driver/web/slots.hpp"

namespace softcard::web {

/// Gives a list with an entry for each slot, which is null for an empty one.
Json slots_json(Slots& slots, Scripts& scripts);

}  // namespace softcard::web
