#pragma once

#include "profiles/catalog/families.hpp"

namespace softcard {

/// The description, in YAML, that leads from the card's template to the card. With secrets shown it
/// is exact.
std::string export_card(const Memory& memory, Secrets secrets);

}  // namespace softcard
