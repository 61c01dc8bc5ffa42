#pragma once

#include "card-core/crypto/ec_key.hpp"
#include "profiles/euicc/server/offer.hpp"

namespace softcard::euicc::server {

/// Gives a BoundProfilePackage that only the card with this one-time key can open, and only in this
/// transaction (2.5.4). The EID has 16 bytes.
Bytes bind_package(const Offer& offer, ByteView transaction_id, ByteView eid,
                   const crypto::EcKey& card_key);

/// Cuts one into what an LPA sends as one chain of STORE DATA each (2.5.5). Throws der::Malformed.
std::vector<Bytes> segments_of(ByteView bound_package);

}  // namespace softcard::euicc::server
