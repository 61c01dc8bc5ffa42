#pragma once

#include "profiles/catalog/families.hpp"

namespace softcard {

/// The description that leads from the card's template to the card. With secrets shown it is exact.
Node description_of(const Memory& memory, Secrets secrets);

/// The same as YAML.
std::string export_card(const Memory& memory, Secrets secrets);

}  // namespace softcard
