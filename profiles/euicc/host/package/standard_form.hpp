#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/text/notes.hpp"

namespace softcard::euicc::package {

/// Gives the card with only such files as a package can describe. Each has a reference to its
/// rules that a standard card can follow, for which this adds an EF ARR if it must.
Memory standard_form(const Memory& card, const Warn& warn);

}  // namespace softcard::euicc::package
