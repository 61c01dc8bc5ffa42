// Our own test CI, and those whom it certifies. Each private key is the SHA-256 of its holder's
// common name, so anybody can play any of them, and a card needs to store none.
#pragma once

#include "profiles/euicc/card/protocol/certificates.hpp"

namespace softcard::euicc::test_ci {

/// This is the SM-DP+'s OID, from the arc for examples.
inline constexpr const char* smdp_oid = "2.999.10";

const Signer& ci();

const Signer& dp_auth();
const Signer& dp_pb();

/// This certificate is for 127.0.0.1 and localhost.
const Signer& dp_tls();

/// Takes the EID as 16 bytes.
Identity identity_of(ByteView eid);

}  // namespace softcard::euicc::test_ci
