#include "profiles/euicc/card/protocol/certificates.hpp"

#include "profiles/euicc/card/protocol/tags.hpp"

namespace softcard::euicc {

std::string policy_of(Role role) {
  return "2.23.146.1.2.1." + std::to_string(static_cast<int>(role));
}

bool is_issued_by(const X509Certificate& certificate, const X509Certificate& issuer) {
  const std::optional<EcKey> key = issuer.key();
  const Bytes key_id = issuer.key_id();
  if (!key || key_id.empty() || !issuer.may_sign_certificates()) return false;
  return certificate.issuer_key_id() == key_id && certificate.is_signed_by(*key);
}

bool is_within_constraints(const X509Certificate& euicc, const X509Certificate& eum) {
  const crypto::X509Name subject = euicc.subject();
  return std::ranges::any_of(eum.permitted_names(), [&](const crypto::X509Name& permitted) {
    return permitted.organization == subject.organization &&
           subject.serial_number.starts_with(permitted.serial_number);
  });
}

Bytes Signer::sign(ByteView data) const {
  return tlv(tag::signature, key.sign(data));
}

}  // namespace softcard::euicc
