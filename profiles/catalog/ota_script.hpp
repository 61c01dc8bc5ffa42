#pragma once

#include "profiles/catalog/templates.hpp"

namespace softcard {

/// A script of the packets that take `card` to the description. Without a card, it starts from the
/// description's template with the same keys. Throws Error.
std::string ota_script(const Node& description, const Settings& settings,
                       const std::optional<Memory>& card);

}  // namespace softcard
