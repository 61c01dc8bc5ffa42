// The COMP128 algorithms. Each takes 16 bytes of Ki and of RAND, and gives SRES (4) and Kc (8).
#pragma once

#include "softcard/bytes.hpp"

namespace softcard::crypto {

Bytes comp128_v1(ByteView ki, ByteView rand);
Bytes comp128_v2(ByteView ki, ByteView rand);
Bytes comp128_v3(ByteView ki, ByteView rand);

}  // namespace softcard::crypto
