// Tells what two pictures of a card show differently.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "driver/reports/difference_words.hpp"
#include "profiles/kit/picture.hpp"
#include "profiles/kit/vocabulary.hpp"

namespace softcard::web {

/// A group in which many items differ gets one line, since the picture shows each of them.
std::vector<DifferenceWords> picture_changes(const Picture& before, const Picture& after,
                                             const Vocabulary& vocabulary);

/// Gives nothing unless another item is in use now. All that comes with such a switch goes untold.
std::optional<std::vector<DifferenceWords>> switch_changes(const Picture& before,
                                                           const Picture& after);

/// Gives the labels of all its items.
std::set<std::string> item_labels(const Picture& picture);

}  // namespace softcard::web
