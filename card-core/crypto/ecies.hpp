// The protection schemes of TS 33.501 annex C.3.
#pragma once

#include <optional>

#include "softcard/bytes.hpp"

namespace softcard::crypto {

enum class EciesProfile : std::uint8_t { a = 1, b = 2 };  // X25519 and P-256

/// The fresh public key, the cipher text and the tag. Nothing if `home_key` is no public key of
/// this profile. `fresh_key` is 32 random bytes.
std::optional<Bytes> conceal(EciesProfile profile, ByteView home_key, ByteView fresh_key,
                             ByteView plain);

}  // namespace softcard::crypto
