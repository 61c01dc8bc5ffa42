#pragma once

#include <memory>

#include "card-core/crypto/aka.hpp"
#include "card-core/memory.hpp"

namespace softcard::gsm {

const std::vector<std::string_view>& algorithm_names();

/// The test algorithm on a card that is set to xor, and Milenage on any other.
std::unique_ptr<crypto::AkaFunctions> aka_functions(const Memory& memory, ByteView rand);

/// A3 and A8 with the card's algorithm and keys: SRES, then Kc.
Bytes run_a38(const Memory& memory, ByteView rand);

}  // namespace softcard::gsm
