#pragma once

#include "card-core/crypto/des.hpp"

namespace softcard::crypto {

inline constexpr std::size_t aes_block = 16;

// Keys have 16, 24 or 32 bytes.

/// Encrypts one block, with a key of 16 bytes.
Bytes aes128(ByteView key, ByteView block);

/// Of whole blocks, with a zero IV.
Bytes aes_cbc(Direction direction, ByteView key, ByteView data);
Bytes aes_ctr(ByteView key, ByteView counter, ByteView data);
Bytes aes_cmac(ByteView key, ByteView data);

}  // namespace softcard::crypto
