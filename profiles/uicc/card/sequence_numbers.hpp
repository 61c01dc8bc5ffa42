// TS 33.102 annex C: the last five bits of an SQN choose one of 32 counters.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::uicc {

inline constexpr std::size_t sqn_size = 6;

std::uint64_t highest_sqn(const Memory& memory);

/// As if this one had been accepted for every counter.
void set_sqn(Memory& memory, std::uint64_t sqn);

/// Stores the number if it is fresh (C.2).
bool accept_sqn(Memory& memory, std::uint64_t sqn);

}  // namespace softcard::uicc
