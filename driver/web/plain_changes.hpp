#pragma once

#include "driver/rack/shared_card.hpp"
#include "driver/reports/difference_words.hpp"

namespace softcard::web {

/// Tells an audience in a few lines what a step has changed: first what the card's picture shows,
/// then what its family has further words for, and only for want of those what has happened to
/// files. Secrets are masked.
std::vector<DifferenceWords> plain_changes(const SharedCard::Snapshot& before,
                                           const SharedCard::Snapshot& after);

}  // namespace softcard::web
