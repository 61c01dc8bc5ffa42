#pragma once

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/euicc/server/es9plus.hpp"

namespace softcard::test {

/// Makes what an eUICC says to an SM-DP+, by SGP.22's ASN.1. It signs whatever a test asks for.
struct PlayedEuicc {
  static constexpr const char* eid = "89049032123451234512345678901235";
  static constexpr const char* address = "127.0.0.1:8443";

  euicc::Identity identity = euicc::test_ci::identity_of(from_hex(eid));
  Bytes transaction_id;
  Bytes server_challenge;
  Bytes smdp_signature2;

  euicc::server::InitiateAuthenticationRequest greeting() const {
    const Bytes ci = tlv(0x04, identity.ci.key_id());
    return {.euicc_challenge = Bytes(16, 0x11),
            .euicc_info1 = tlv(0xBF20, join(from_hex("8203020200"), tlv(0xA9, ci), tlv(0xAA, ci))),
            .smdp_address = address};
  }

  void hear(const euicc::server::InitiateAuthenticationResponse& response) {
    transaction_id = response.transaction_id;
    server_challenge = to_bytes(euicc::der::Element::parse(response.server_signed1).at(0x84).value);
  }

  /// Gives the last two fields of euiccSigned1, for a card that has 16 MB free.
  static Bytes info_and_context(const std::string& matching_id) {
    return join(from_hex("BF220B 8405 8203FFFFFF 88020490"),
                tlv(0xA0, tlv(0x80, to_bytes(matching_id))));
  }

  Bytes authenticate_response(ByteView last_fields) const {
    const Bytes data =
        tlv(0x30, join(tlv(0x80, transaction_id), tlv(0x83, to_bytes(std::string_view(address))),
                       tlv(0x84, server_challenge), last_fields));
    return tlv(0xBF38, tlv(0xA0, join(with_signature(data), certificates())));
  }

  /// Any point of the curve will do for a package that nobody opens.
  Bytes one_time_key() const { return tlv(0x5F49, identity.euicc.key.public_point()); }

  Bytes prepare_response(ByteView last_fields) const {
    const Bytes data = in_transaction(0x30, last_fields);
    return tlv(0xBF21, tlv(0xA0, join(data, identity.euicc.sign(join(data, smdp_signature2)))));
  }

  Bytes cancel_response(ByteView last_fields) const {
    return tlv(0xBF41, tlv(0xA0, with_signature(in_transaction(0x30, last_fields))));
  }

  Bytes result(ByteView last_fields) const {
    return tlv(0xBF37, with_signature(in_transaction(0xBF27, last_fields)));
  }

  Bytes notification(ByteView fields) const {
    return tlv(0x30, join(with_signature(tlv(0xBF2F, fields)), certificates()));
  }

 private:
  Bytes in_transaction(TlvTag tag, ByteView fields) const {
    return tlv(tag, join(tlv(0x80, transaction_id), fields));
  }
  Bytes with_signature(ByteView data) const { return join(data, identity.euicc.sign(data)); }
  Bytes certificates() const { return join(identity.euicc.certificate.der(), identity.eum.der()); }
};

}  // namespace softcard::test
