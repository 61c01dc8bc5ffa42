// X.509 certificates.
#pragma once

#include <string>

#include "card-core/crypto/public_key.hpp"

namespace softcard::crypto {

struct Certificate {
  Bytes der;
  std::string subject;  // As RFC 4514 writes it.
  std::string issuer;
  std::string valid_until;
  std::string key;  // Such as "2048-bit RSA".
  Bytes modulus;    // Empty for another kind of key.

  /// The one that these bytes start with.
  static std::optional<Certificate> parse(ByteView bytes);
  std::string to_pem() const;
};

/// For ten years. The subject is "CN=a,O=b", "/O=b/CN=a", or just a name. Throws UsageError.
Certificate self_signed(const RsaFactors& key, std::string_view subject);

}  // namespace softcard::crypto
