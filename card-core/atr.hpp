#pragma once

#include "softcard/bytes.hpp"

namespace softcard {

/// Throws UsageError unless `atr` is a well-formed answer to reset that offers T=0 or T=1.
void check_atr(ByteView atr);

}  // namespace softcard
