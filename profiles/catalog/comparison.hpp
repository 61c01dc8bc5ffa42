#pragma once

#include "card-core/memory.hpp"

namespace softcard {

/// One thing in which two cards differ, in words.
struct Difference {
  std::string what;  // "imsi", "pin1_tries_left", "3F00/7F10/6F3A (ADN): 2"

  // Nothing where a card lacks it. A secret is masked.
  std::optional<std::string> before;
  std::optional<std::string> after;
  bool secret = false;
};

/// Empty only if no host could tell the two apart.
std::vector<Difference> compare_cards(const Memory& before, const Memory& after);

}  // namespace softcard
