#pragma once

#include "profiles/catalog/comparison.hpp"

namespace softcard {

/// Pairs the profiles of two cards by their ICCIDs, and compares each pair.
std::vector<Difference> compare_profiles(const Memory& before, const Memory& after);

}  // namespace softcard
