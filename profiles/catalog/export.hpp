#pragma once

#include "profiles/catalog/families.hpp"

namespace softcard {

/// The description, in YAML, that leads from the card's template to the card. With secrets shown it
/// is exact.
std::string export_card(const Memory& memory, Secrets secrets);

/// Gives the same as data, without the comments that mark an export.
Node description_of(const Memory& memory, Secrets secrets);

}  // namespace softcard
