// The files that people keep keys and certificates in.
#pragma once

#include "card-core/crypto/certificates.hpp"

namespace softcard::crypto {

/// What a user's file holds.
struct Credentials {
  std::string key;  // Such as "256-bit EC". Empty if there is no private key.
  std::optional<RsaFactors> rsa;
  std::vector<Certificate> certificates;
};

/// From PEM, DER or PKCS #12. Throws UsageError for a password that is wrong or missing.
Credentials read_credentials(ByteView file, const std::string& password);

/// A private or a public RSA key; the latter has no private exponent. Nothing for anything else,
/// and for a key that needs a password.
std::optional<RsaKey> rsa_from_pem(std::string_view text);

}  // namespace softcard::crypto
