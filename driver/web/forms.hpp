#pragma once

#include "driver/web/slots.hpp"

namespace softcard::web {

/// Carries out a form of the working view, and gives the words to show. `body` is JSON. No form
/// waits for a slow card. Throws Error.
using Form = std::string (*)(const Slots& slots, const SlotCard& card, const std::string& body);

/// Gives null if there is no form of that name.
Form form_named(std::string_view name);

/// Sends the command in a typed line, and gives what its word has said. Throws Error.
std::string send_line(const Slots& slots, const SlotCard& card, const std::string& line);

}  // namespace softcard::web
