#pragma once

#include <optional>
#include <string_view>

#include "card-core/crypto/public_key.hpp"

namespace softcard::crypto {

/// A private or a public RSA key; the latter has no private exponent. Nothing for anything else,
/// and for a key that needs a password.
std::optional<RsaKey> rsa_from_pem(std::string_view text);

}  // namespace softcard::crypto
