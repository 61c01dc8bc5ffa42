// X.509 certificates as a card or a server checks and issues them. Dates are not checked, since a
// card has no clock.
#pragma once

#include "card-core/crypto/ec_key.hpp"

struct x509_st;

namespace softcard::crypto {

/// The parts of a name that SGP.22 uses. Any may be empty.
struct X509Name {
  std::string organization;
  std::string common_name;
  std::string serial_number;

  Bytes der() const;
};

/// It never changes, so its copies share it.
class X509Certificate {
 public:
  struct Extension {
    const char* name;  // This is OpenSSL's short name, such as "keyUsage".
    bool is_critical;
    Bytes value;  // It is in DER.
  };

  struct Request {
    X509Name subject;
    EcKey key;
    std::vector<Extension> extensions;
  };

  /// Gives nothing unless the bytes are one certificate in DER.
  static std::optional<X509Certificate> parse(ByteView der);

  /// Makes a certificate that has both key identifiers, and never expires.
  static X509Certificate issue(const Request& request, const X509Name& issuer,
                               const EcKey& issuer_key);

  const Bytes& der() const { return der_; }
  X509Name subject() const;

  /// Gives nothing for a key of another kind, or on another curve.
  std::optional<EcKey> key() const;

  /// These give no bytes for an extension that is missing.
  Bytes key_id() const;
  Bytes issuer_key_id() const;

  /// Gives the content of the first OID among the subject's alternative names.
  Bytes registered_id() const;

  /// Takes an OID such as "2.23.146.1.2.1.0".
  bool has_policy(std::string_view oid) const;

  /// Gives the directory names among the permitted subtrees.
  std::vector<X509Name> permitted_names() const;

  /// These go by the key usage. They are false if an extension is malformed, or critical and
  /// unknown.
  bool may_sign_data() const;
  bool may_sign_certificates() const;

  bool is_signed_by(const EcKey& key) const;

  x509_st* openssl() const { return certificate_.get(); }

 private:
  explicit X509Certificate(x509_st* owned, Bytes der);

  std::shared_ptr<x509_st> certificate_;
  Bytes der_;
};

/// Gives the SHA-1 of the public point (RFC 5280 4.2.1.2).
Bytes key_id_of(const EcKey& key);

/// Gives the content of an OID that is written with dots.
Bytes encode_oid(const std::string& dotted);

}  // namespace softcard::crypto
