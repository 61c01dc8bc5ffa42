#include "profiles/euicc/server/binding.hpp"

#include "card-core/crypto/primitives.hpp"
#include "profiles/euicc/card/protocol/protection.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"

namespace softcard::euicc::server {
namespace {

constexpr std::string_view smdp_host_id = "softcard";

Bytes secure_channel_request(ByteView transaction_id, const EcKey& own_key, const EcKey& card_key) {
  const Bytes control_reference = TlvBuilder()
                                      .add_number(der::field(0), aes_key_type)
                                      .add_number(der::field(1), session_key_size)
                                      .add(der::field(4), to_bytes(smdp_host_id))
                                      .wrapped_in(der::group(6));
  const Bytes fields = join(der::number(der::field(2), install_bound_profile_package),
                            tlv(tag::transaction_id, transaction_id), control_reference,
                            tlv(tag::one_time_key, own_key.public_point()));
  const Bytes signed_data = join(fields, tlv(tag::one_time_key, card_key.public_point()));
  return der::wrap(tag::initialise_secure_channel, fields, test_ci::dp_pb().sign(signed_data));
}

Bytes sealed_sequence(Protection& protection, TlvTag sequence, TlvTag segment, ByteView plain) {
  Bytes segments;
  while (!plain.empty()) {
    const ByteView part = plain.first(std::min(plain.size(), most_in_segment));
    append(segments, protection.seal(segment, part));
    plain = plain.subspan(part.size());
  }
  return tlv(sequence, segments);
}

}  // namespace

Bytes bind_package(const Offer& offer, ByteView transaction_id, ByteView eid,
                   const EcKey& card_key) {
  const EcKey own_key = EcKey::generate(card_key.curve());
  Protection session(
      SessionKeys::derive(own_key.agree_with(card_key), to_bytes(smdp_host_id), eid));
  // Operators' servers give a package keys of its own, so an LPA should meet that here too.
  const SessionKeys package_keys{.chaining_value = crypto::random_bytes(session_key_size),
                                 .cipher_key = crypto::random_bytes(session_key_size),
                                 .mac_key = crypto::random_bytes(session_key_size)};
  Protection package(package_keys);

  Bytes parts = secure_channel_request(transaction_id, own_key, card_key);
  append(parts, sealed_sequence(session, tag::first_sequence_of_87, tag::ciphered_command,
                                tlv(tag::configure_isdp, {})));
  append(parts, sealed_sequence(session, tag::sequence_of_88, tag::metadata_segment,
                                offer.metadata.encode()));
  append(parts, sealed_sequence(session, tag::second_sequence_of_87, tag::ciphered_command,
                                package_keys.encode()));
  append(parts, sealed_sequence(package, tag::sequence_of_86, tag::package_segment, offer.package));
  return tlv(tag::bound_profile_package, parts);
}

std::vector<Bytes> segments_of(ByteView bound_package) {
  const der::Element whole = der::Element::parse(bound_package, tag::bound_profile_package);
  std::vector<Bytes> segments;
  for (const der::Element& part : whole.children()) {
    if (segments.empty()) {
      segments.push_back(join(whole.tag_and_length(), part.coded));
    } else if (part.tag == tag::sequence_of_88 || part.tag == tag::sequence_of_86) {
      segments.push_back(to_bytes(part.tag_and_length()));
      for (const der::Element& each : part.children()) segments.push_back(to_bytes(each.coded));
    } else {
      segments.push_back(to_bytes(part.coded));
    }
  }
  return segments;
}

}  // namespace softcard::euicc::server
