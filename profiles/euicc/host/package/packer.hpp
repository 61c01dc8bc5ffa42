#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/text/notes.hpp"

namespace softcard::euicc::package {

/// Gives a profile package that installs as this UICC. It has all keys in clear. The warnings say
/// what another maker's eUICC would do differently. Throws Error for a card that is no UICC.
Bytes pack(const Memory& uicc, const Warn& warn);

}  // namespace softcard::euicc::package
