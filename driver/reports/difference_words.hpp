#pragma once

#include "profiles/catalog/comparison.hpp"

namespace softcard {

/// A difference as a person reads it. `diff` and the page choose different words for it.
struct DifferenceWords {
  std::string what;
  std::optional<std::string> before;
  std::optional<std::string> after;
  bool secret = false;
};

/// Gives the words of `diff`, which name a thing exactly, as in "3F00/7F10/6F3A (ADN): 2".
DifferenceWords exact_words(const Difference& difference);

}  // namespace softcard
