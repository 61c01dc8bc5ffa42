#pragma once

#include <chrono>

#include "softcard/bytes.hpp"

namespace softcard {

/// Throws UsageError unless `atr` is a well-formed answer to reset that offers T=0 or T=1.
void check_atr(ByteView atr);

/// What the card capabilities among the historical bytes say of logical channels.
struct ChannelOffer {
  std::size_t count = 1;  // With the basic channel. "Eight or more" is all 20.
  bool numbered_by_terminal = false;
};

ChannelOffer channels_offered(ByteView atr);

/// How long this many bytes take on a real line: at 3.5712 MHz, and the bit rate that TA1 offers.
std::chrono::microseconds transfer_time(ByteView atr, std::size_t bytes);

}  // namespace softcard
