// AES. A key has 16, 24 or 32 bytes.
#pragma once

#include "card-core/crypto/cipher.hpp"

namespace softcard::crypto {

inline constexpr std::size_t aes_block = 16;

/// Encrypts one block, with a key of 16 bytes.
Bytes aes128(ByteView key, ByteView block);

/// These take whole blocks. Without an IV, it is zero.
Bytes aes_cbc(Direction direction, ByteView key, ByteView data);
Bytes aes_cbc(Direction direction, ByteView key, ByteView iv, ByteView data);

Bytes aes_ctr(ByteView key, ByteView counter, ByteView data);
Bytes aes_cmac(ByteView key, ByteView data);

}  // namespace softcard::crypto
