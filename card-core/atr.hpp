#pragma once

#include <chrono>

#include "softcard/bytes.hpp"

namespace softcard {

/// Throws UsageError unless `atr` is a well-formed answer to reset that offers T=0 or T=1.
void check_atr(ByteView atr);

/// How long this many bytes take on a real line: at 3.5712 MHz, and the bit rate that TA1 offers.
std::chrono::microseconds transfer_time(ByteView atr, std::size_t bytes);

}  // namespace softcard
