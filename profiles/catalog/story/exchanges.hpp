// The part of a story in which a terminal talks to the card's own applications.
#pragma once

#include "profiles/kit/script_writer.hpp"

namespace softcard {

/// Whether the card has any applications that are tables.
bool has_applications(const Memory& card);

/// Selects each of those, and sends it some of the commands that its table answers.
void tell_of_applications(ScriptWriter& script);

}  // namespace softcard
