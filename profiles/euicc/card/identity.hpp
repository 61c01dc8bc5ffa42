#pragma once

#include "card-core/memory.hpp"
#include "profiles/euicc/card/protocol/certificates.hpp"

namespace softcard::euicc {

/// Gives the card's key and certificates. Throws Error for a value that is neither.
Identity identity_in(const Memory& memory);

/// Codes a private key as the card stores it.
Bytes stored_form(const EcKey& key);

}  // namespace softcard::euicc
