#pragma once

#include "driver/rack/shared_card.hpp"
#include "profiles/catalog/comparison.hpp"

namespace softcard::web {

/// What a step has changed, for an audience: no paths, no hex, and each thing once. Secrets are
/// masked.
std::vector<Difference> plain_changes(const SharedCard::Snapshot& before,
                                      const SharedCard::Snapshot& after);

}  // namespace softcard::web
