// The three functions of ES9+ that lead to a bound profile package (3.1.2, 3.1.3).
#include "card-core/crypto/primitives.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/euicc/server/binding.hpp"
#include "profiles/euicc/server/card_answers.hpp"
#include "profiles/euicc/server/smdp.hpp"

namespace softcard::euicc::server {
namespace {

bool lists_test_ci(const der::Element& key_ids) {
  const Bytes own = test_ci::ci().certificate.key_id();
  return std::ranges::any_of(key_ids.children(), [&own](const der::Element& id) {
    return std::ranges::equal(id.value, own);
  });
}

void check_euicc_info1(const der::Element& info) {
  // A card of a later version still speaks version 2 to a server that does.
  if (info.at(der::field(2)).bytes(sgp22_version.size())[0] < sgp22_version[0])
    throw Refused(status::unsupported_version, "the card is older than version 2 of SGP.22");
  if (!lists_test_ci(info.at(der::group(10))))
    throw Refused(status::no_ci_to_sign_for,
                  "the card's certificate is from another CI than softcard's test CI");
  if (!lists_test_ci(info.at(der::group(9))))
    throw Refused(status::no_certificate_for_ci, "the card does not trust softcard's test CI");
}

std::string matching_id_in(const der::Element& euicc_signed1) {
  const std::optional<der::Element> id = euicc_signed1.at(der::group(0)).find(der::field(0));
  return id ? to_text(id->value) : "";
}

/// The free storage is among the card's resources, which are coded as in TS 102 226 8.2.1.7.2.
bool lacks_storage(const der::Element& euicc_info2, std::size_t needed) {
  constexpr TlvTag free_storage = 0x82;
  const auto size = objects_in(euicc_info2.at(der::field(4)).value).find(free_storage);
  return size && size->size() <= sizeof(std::uint64_t) && to_number(*size) < needed;
}

// This is the check of eligibility. Only the card can tell how much the installed profile takes.
void check_has_room(const der::Element& euicc_info2, const Offer& offer) {
  if ((euicc_info2.at(der::field(8)).bits() & rsp_capability::additional_profile) == 0)
    throw Refused(status::no_room, "the card has no room for another profile");
  if (lacks_storage(euicc_info2, offer.package.size()))
    throw Refused(status::no_room, "the card has no room for the profile");
}

}  // namespace

// 5.6.1
InitiateAuthenticationResponse Smdp::initiate_authentication(
    const InitiateAuthenticationRequest& request) {
  tell_if_refused([&](Event& /*about*/) {
    check_address(request.smdp_address);
    if (request.euicc_challenge.size() != challenge_size)
      throw Refused(status::invalid_request, "the card's challenge must have 16 bytes");
    check_euicc_info1(der::Element::parse(request.euicc_info1, tag::euicc_info1));
  });
  if (open_.size() == most_transactions) open_.pop_back();
  open_.push_front({.id = crypto::random_bytes(longest_transaction_id),
                    .start = options_.clock(),
                    .address = request.smdp_address,
                    .challenge = crypto::random_bytes(challenge_size)});
  const Transaction& transaction = open_.front();
  const Bytes server_signed1 = TlvBuilder()
                                   .add(tag::transaction_id, transaction.id)
                                   .add(der::field(1), request.euicc_challenge)
                                   .add(der::field(3), to_bytes(transaction.address))
                                   .add(der::field(4), transaction.challenge)
                                   .wrapped_in(der::sequence);
  return {.transaction_id = transaction.id,
          .server_signed1 = server_signed1,
          .server_signature1 = test_ci::dp_auth().sign(server_signed1),
          .ci_key_id = tlv(der::octet_string, test_ci::ci().certificate.key_id()),
          .server_certificate = test_ci::dp_auth().certificate.der()};
}

// 5.6.3
AuthenticateClientResponse Smdp::authenticate_client(ByteView transaction_id,
                                                     ByteView card_answer) {
  AuthenticateClientResponse response;
  tell_if_refused([&](Event& about) {
    Transaction& transaction = *take_turn(transaction_id, Awaits::authenticate_client, about);
    const der::Element answer = authenticate_response_ok(card_answer);
    const der::Element euicc_signed1 = answer.at(der::sequence);
    const VerifiedCard card = proven_card(transaction, answer);
    transaction.card = card;
    about.eid = card.eid;
    transaction.about = about;

    about.offer = offer_for(matching_id_in(euicc_signed1));
    const Offer& offer = orders_.at(*about.offer).offer;
    about.iccid = iccid_text(offer.metadata.iccid);
    transaction.about = about;
    check_has_room(euicc_signed1.at(tag::euicc_info2), offer);

    const Bytes smdp_signed2 =
        der::wrap(der::sequence, tlv(tag::transaction_id, transaction.id),
                  der::flag(der::boolean, offer.confirmation_code.has_value()));
    transaction.smdp_signature2 =
        test_ci::dp_pb().sign(join(smdp_signed2, answer.at(tag::signature).coded));
    transaction.awaits = Awaits::get_bound_profile_package;
    response = {.profile_metadata = offer.metadata.encode(),
                .smdp_signed2 = smdp_signed2,
                .smdp_signature2 = transaction.smdp_signature2,
                .smdp_certificate = test_ci::dp_pb().certificate.der()};
  });
  return response;
}

VerifiedCard Smdp::verify_client(ByteView transaction_id, ByteView card_answer) {
  return proven_card(*open_transaction(transaction_id), authenticate_response_ok(card_answer));
}

VerifiedCard Smdp::proven_card(const Transaction& transaction, const der::Element& answer) {
  const der::Element euicc_signed1 = answer.at(der::sequence);
  VerifiedCard card =
      VerifiedCard::from_certificates(answer.at(der::sequence, 1), answer.at(der::sequence, 2));
  card.check_signature(answer, euicc_signed1.coded);
  check_is_signed_for(euicc_signed1, tag::transaction_id, transaction.id, "transaction");
  check_is_signed_for(euicc_signed1, der::field(3), to_bytes(transaction.address), "address");
  check_is_signed_for(euicc_signed1, der::field(4), transaction.challenge, "challenge");
  return card;
}

// 5.6.2
Bytes Smdp::get_bound_profile_package(ByteView transaction_id, ByteView card_answer) {
  Bytes bound_package;
  tell_if_refused([&](Event& about) {
    const auto transaction = take_turn(transaction_id, Awaits::get_bound_profile_package, about);
    const der::Element answer = prepare_download_response_ok(card_answer);
    const der::Element euicc_signed2 = answer.at(der::sequence);
    const VerifiedCard& card = transaction->card.value();
    card.check_signature(answer, join(euicc_signed2.coded, transaction->smdp_signature2));
    check_is_signed_for(euicc_signed2, tag::transaction_id, transaction->id, "transaction");
    const std::optional<EcKey> one_time_key =
        EcKey::from_public(test_ci::dp_pb().key.curve(), euicc_signed2.at(tag::one_time_key).value);
    if (!one_time_key)
      throw Refused(status::invalid_request, "the card's one-time key is not on the curve");
    Order& order = order_of(*transaction);
    check_confirmation_code(order, euicc_signed2);

    bound_package = bind_package(order.offer, transaction->id, from_hex(card.eid), *one_time_key);
    if (delivered_.size() == most_deliveries) delivered_.pop_back();
    delivered_.splice(delivered_.begin(), open_, transaction);
    tell(about, Event::Kind::downloaded);
  });
  return bound_package;
}

// 3.1.3.2
void Smdp::check_confirmation_code(Order& order, const der::Element& euicc_signed2) {
  if (!order.offer.confirmation_code) return;
  if (order.wrong_codes < tries_for_confirmation_code) {
    const std::optional<der::Element> given = euicc_signed2.find(der::octet_string);
    if (!given) throw Refused(status::confirmation_code_missing, "a confirmation code is needed");
    const Bytes expected = hash_confirmation_code(*order.offer.confirmation_code,
                                                  euicc_signed2.at(tag::transaction_id).value);
    const bool is_right = crypto::same_secret(given->value, expected);
    order.wrong_codes = is_right ? 0 : order.wrong_codes + 1;
    if (is_right) return;
  }
  if (order.wrong_codes < tries_for_confirmation_code)
    throw Refused(status::confirmation_code_refused, "the confirmation code is wrong");
  throw Refused(status::confirmation_code_tried_too_often,
                "the confirmation code was wrong too often; offer the profile anew");
}

}  // namespace softcard::euicc::server
