#pragma once

#include "card-core/memory.hpp"

namespace softcard::gsm {

const std::vector<std::string_view>& algorithm_names();

/// A3 and A8 with the card's algorithm and keys: SRES, then Kc.
Bytes run_a38(const Memory& memory, ByteView rand);

}  // namespace softcard::gsm
