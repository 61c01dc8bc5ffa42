// The elements of a profile package that a UICC stores, and cannot run.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::uicc {

struct KeptElement {
  std::string summary;  // It says, for people, what does not run.
  Path application;     // This is the MF, unless the element belongs to an ADF.
  Bytes coded;          // This is the whole element. It may have keys.
};

inline constexpr std::size_t most_kept_elements = 99;

/// Gives them in the order of the package.
std::vector<KeptElement> kept_elements(const Memory& memory);

void store_kept_elements(Memory& memory, const std::vector<KeptElement>& elements);

}  // namespace softcard::uicc
