#include "profiles/euicc/server/rsp_session.hpp"

#include <utility>

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/server/binding.hpp"
#include "profiles/euicc/server/card_answers.hpp"

namespace softcard::euicc::server {
namespace {

/// This is CtxParams1, from a device that has no capabilities and a TAC of zeros.
Bytes device_context(const std::string& matching_id) {
  constexpr std::size_t tac_size = 4;
  const Bytes device =
      der::wrap(der::group(1), tlv(der::field(0), Bytes(tac_size)), tlv(der::group(1), {}));
  return der::wrap(der::group(0), der::text(der::field(0), matching_id), device);
}

}  // namespace

RspSession::Parties RspSession::authenticate(IsdrClient& isdr) {
  forget();
  Smdp& smdp = smdp_.emplace(Smdp::Options{.addresses = {nobodys_address}});
  matching_id_ = new_matching_id();
  const Bytes challenge = isdr.call(tlv(tag::euicc_challenge, {}));
  const der::Element random = der::Element::parse(challenge).at(der::field(0));
  const InitiateAuthenticationResponse server =
      smdp.initiate_authentication({.euicc_challenge = to_bytes(random.value),
                                    .euicc_info1 = isdr.call(tlv(tag::euicc_info1, {})),
                                    .smdp_address = nobodys_address});
  transaction_id_ = server.transaction_id;
  Bytes proof = isdr.call(der::wrap(tag::authenticate_server, server.server_signed1,
                                    server.server_signature1, server.ci_key_id,
                                    server.server_certificate, device_context(matching_id_)));
  const VerifiedCard card = smdp.verify_client(transaction_id_, proof);
  card_proof_ = std::move(proof);
  const X509Certificate shown = X509Certificate::parse(server.server_certificate).value();
  return {.server = shown.subject().common_name, .eid = card.eid};
}

std::vector<Bytes> RspSession::bind(IsdrClient& isdr, const Bytes& package,
                                    const Metadata& metadata) {
  Smdp& smdp = smdp_.value();
  smdp.add({package, metadata, matching_id_});
  const AuthenticateClientResponse client =
      smdp.authenticate_client(transaction_id_, std::exchange(card_proof_, {}));
  const Bytes prepared = isdr.call(der::wrap(tag::prepare_download, client.smdp_signed2,
                                             client.smdp_signature2, client.smdp_certificate));
  return segments_of(smdp.get_bound_profile_package(transaction_id_, prepared));
}

// The last segment, or the first that fails, is answered with the result, which ends the session.
void RspSession::install(IsdrClient& isdr, const std::vector<Bytes>& segments,
                         const std::function<bool()>& is_called_off) {
  for (const Bytes& segment : segments) {
    if (is_called_off()) throw Error("the download was called off");
    const Bytes result = isdr.call(segment);
    if (result.empty()) continue;
    transaction_id_.clear();
    smdp_.value().handle_notification(result);
    if (const auto failure = installation_failure(der::Element::parse(result)))
      throw Error(*failure);
    return;
  }
  throw Error("the card has given no result");
}

void RspSession::cancel(IsdrClient& isdr) {
  constexpr unsigned undefined_reason = 127;
  const Bytes id = transaction_id_;
  forget();
  if (id.empty()) return;
  isdr.call(der::wrap(tag::cancel_session, tlv(tag::transaction_id, id),
                      der::number(der::field(1), undefined_reason)));
}

void RspSession::forget() {
  smdp_.reset();
  transaction_id_.clear();
  card_proof_.clear();
}

}  // namespace softcard::euicc::server
