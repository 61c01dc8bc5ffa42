// What the standard's elements cannot say about a UICC goes into one PE-NonStandard of our own.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::euicc::package {

/// This is the element's issuerID, an OID below 2.25, which is made of a UUID (X.667).
const Bytes& difference_issuer();

/// Codes only the rows and fields in which the two differ.
Bytes encode_difference(const Memory& installed, const Memory& wanted);

/// Throws Failure if the difference is malformed, or leaves no card.
void apply_difference(Memory& memory, ByteView difference);

}  // namespace softcard::euicc::package
