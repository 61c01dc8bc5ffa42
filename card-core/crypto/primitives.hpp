// What the cards take from OpenSSL.
#pragma once

#include "softcard/bytes.hpp"

namespace softcard::crypto {

Bytes random_bytes(std::size_t count);

/// Compares in a time that does not depend on the contents.
bool same_secret(ByteView left, ByteView right);

Bytes sha256(ByteView data);

/// Encrypts one block of 16 bytes.
Bytes aes128(ByteView key, ByteView block);

}  // namespace softcard::crypto
