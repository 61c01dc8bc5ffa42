#pragma once

#include <set>
#include <string>
#include <vector>

#include "card-core/memory.hpp"
#include "driver/reports/difference_words.hpp"

namespace softcard::web {

/// Sums up what has happened to the files, in a line for each kind of change. A file is named only
/// if its name is among the labels that the audience sees.
std::vector<DifferenceWords> file_changes(const Memory& before, const Memory& after,
                                          const std::set<std::string>& labels);

}  // namespace softcard::web
