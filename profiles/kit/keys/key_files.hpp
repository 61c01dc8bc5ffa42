// Reads the files that people keep keys and certificates in.
#pragma once

#include "card-core/crypto/ec_key.hpp"
#include "profiles/kit/keys/certificates.hpp"

namespace softcard::crypto {

/// A user's file holds any of these.
struct Credentials {
  std::string key;  // This is a text such as "256-bit EC", or empty if the file has no key.
  std::optional<RsaFactors> rsa;
  std::optional<EcKey> ec;
  std::vector<Certificate> certificates;
};

/// Reads PEM, DER or PKCS #12. Throws UsageError for a password that is wrong or missing.
Credentials read_credentials(ByteView file, const std::string& password);

/// Reads the file that a user has named as "FILE" or "FILE,password=TEXT". Throws UsageError.
Credentials credentials_named(std::string_view text);

/// Reads a private or a public RSA key; the latter has no private exponent. Gives nothing for
/// anything else, and for a key that needs a password.
std::optional<RsaKey> rsa_from_pem(std::string_view text);

}  // namespace softcard::crypto
