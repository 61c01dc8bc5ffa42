// Who is who in remote provisioning, by the certificates of 4.5.
#pragma once

#include "card-core/crypto/x509.hpp"
#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc {

using crypto::EcKey;
using crypto::X509Certificate;

/// Each is the last number of its policy's OID.
enum class Role { ci = 0, euicc = 1, eum = 2, dp_tls = 3, dp_auth = 4, dp_pb = 5, ds_auth = 7 };

std::string policy_of(Role role);

inline bool has_role(const X509Certificate& certificate, Role role) {
  return certificate.has_policy(policy_of(role));
}

/// Goes by the key ids and the signature. Names do not count, since SGP.26 has one CI key under
/// two of them.
bool is_issued_by(const X509Certificate& certificate, const X509Certificate& issuer);

/// Whether the eUICC has the EUM's organization, and an EID that starts with digits that the EUM
/// may use (4.5.2.1.0.3). X.509's own check would compare whole EIDs.
bool is_within_constraints(const X509Certificate& euicc, const X509Certificate& eum);

/// Somebody's private key, and its certificate.
struct Signer {
  EcKey key;
  X509Certificate certificate;

  /// Gives the whole data object 5F37.
  Bytes sign(ByteView data) const;
};

/// An eUICC proves itself with this, and trusts this CI.
struct Identity {
  X509Certificate ci;
  X509Certificate eum;
  Signer euicc;
};

}  // namespace softcard::euicc
