#pragma once

#include "profiles/euicc/card/protocol/certificates.hpp"

namespace softcard::euicc::server {

/// An eUICC whose certificate leads to the test CI.
struct VerifiedCard {
  std::string eid;
  EcKey key;

  /// Checks the chain as 4.5.2.2 says. Throws Refused.
  static VerifiedCard from_certificates(const der::Element& euicc, const der::Element& eum);

  /// Takes a message that has the signature as a field. Throws Refused or der::Malformed.
  void check_signature(const der::Element& message, ByteView signed_data) const;
};

/// Throws Refused unless this field of the signed data has this value. `what` names the field.
void check_is_signed_for(const der::Element& signed_data, TlvTag field, ByteView expected,
                         const std::string& what);

}  // namespace softcard::euicc::server
