// The functions by which a card and a server prove themselves to each other (3.1.2, 3.1.3).
#include "card-core/crypto/primitives.hpp"
#include "profiles/euicc/card/functions/functions.hpp"
#include "profiles/euicc/card/identity.hpp"

namespace softcard::euicc {
namespace {

Bytes transaction_id_in(const der::Element& message) {
  return message.at(tag::transaction_id).bytes(1, longest_transaction_id);
}

/// Both requests have the data that the server has signed, the signature, and a certificate.
struct SignedRequest {
  explicit SignedRequest(const der::Element& request)
      : data(request.at(der::sequence)),
        signature(request.at(tag::signature)),
        certificate(X509Certificate::parse(request.at(der::sequence, 1).coded)),
        transaction_id(transaction_id_in(data)) {}

  template <class Code>
  Bytes refusal(Code code) const {
    return der::wrap(der::group(1), tlv(tag::transaction_id, transaction_id),
                     result_code(der::integer, code));
  }

  der::Element data;
  der::Element signature;
  std::optional<X509Certificate> certificate;
  Bytes transaction_id;
};

// 4.5.2.2
bool is_valid_for_server(const X509Certificate& certificate, const Identity& card) {
  return is_issued_by(certificate, card.ci) && certificate.may_sign_data() &&
         !certificate.registered_id().empty();
}

/// Gives nothing unless the key is on the card's own curve.
std::optional<EcKey> usable_key_in(const X509Certificate& certificate, const Identity& card) {
  std::optional<EcKey> key = certificate.key();
  return key && key->curve() == card.euicc.key.curve() ? key : std::nullopt;
}

std::optional<AuthenticateError> check_server(const Call& call, const SignedRequest& request,
                                              const Identity& card) {
  using enum AuthenticateError;
  const Bytes challenge = request.data.at(der::field(1)).bytes(challenge_size);
  const Bytes ci_to_sign_for = to_bytes(call.request.at(der::octet_string).value);
  if (call.session.challenge.empty()) return no_session_context;
  if (!request.certificate) return invalid_certificate;
  const X509Certificate& certificate = *request.certificate;
  if (certificate.issuer_key_id() != card.ci.key_id()) return ci_key_unknown;
  if (!is_valid_for_server(certificate, card)) return invalid_certificate;
  if (!has_role(certificate, Role::dp_auth) && !has_role(certificate, Role::ds_auth))
    return invalid_oid;
  const std::optional<EcKey> key = usable_key_in(certificate, card);
  if (!key) return unsupported_curve;
  if (!key->verifies(request.data.coded, request.signature.value)) return invalid_signature;
  if (challenge != call.session.challenge) return challenge_mismatch;
  if (ci_to_sign_for != card.eum.issuer_key_id()) return ci_key_unknown;
  return std::nullopt;
}

std::optional<DownloadError> check_download(const Call& call, const SignedRequest& request,
                                            const Identity& card) {
  using enum DownloadError;
  const bool needs_code = request.data.at(der::boolean).flag();
  const std::optional<Transaction>& transaction = call.session.transaction;
  if (!transaction || !transaction->is_with_smdp) return no_session_context;
  if (!request.certificate) return invalid_certificate;
  const X509Certificate& certificate = *request.certificate;
  const bool is_same_server = certificate.registered_id() == transaction->server_oid;
  if (!is_valid_for_server(certificate, card) || !has_role(certificate, Role::dp_pb) ||
      !is_same_server)
    return invalid_certificate;
  const std::optional<EcKey> key = usable_key_in(certificate, card);
  if (!key) return unsupported_curve;
  const Bytes signed_data = join(request.data.coded, transaction->euicc_signature1);
  if (!key->verifies(signed_data, request.signature.value)) return invalid_signature;
  if (request.transaction_id != transaction->id) return invalid_transaction_id;
  if (needs_code && !call.request.find(der::octet_string)) return undefined;
  return std::nullopt;
}

}  // namespace

// 5.7.7. By 3.1.5, it drops whatever an earlier download has left.
Bytes get_euicc_challenge(const Call& call) {
  call.session.end_transaction();
  call.session.challenge = crypto::random_bytes(challenge_size);
  return tlv(der::field(0), call.session.challenge);
}

// 5.7.13. A challenge serves one attempt.
Bytes authenticate_server(const Call& call) {
  const SignedRequest request(call.request);
  const der::Element address = request.data.at(der::field(3));
  const std::string server_address = address.text(longest_address);
  const Bytes server_challenge = request.data.at(der::field(4)).bytes(challenge_size);
  const der::Element context = call.request.at(der::group(0));
  const Identity card = identity_in(call.chip);
  const std::optional<AuthenticateError> error = check_server(call, request, card);
  call.session.challenge.clear();
  if (error) return request.refusal(*error);

  const Bytes signed1 = der::wrap(der::sequence, tlv(tag::transaction_id, request.transaction_id),
                                  address.coded, tlv(der::field(4), server_challenge),
                                  tlv(tag::euicc_info2, get_euicc_info2(call)), context.coded);
  const Bytes signature1 = card.euicc.sign(signed1);
  const X509Certificate& certificate = request.certificate.value();
  call.session.transaction = Transaction{.id = request.transaction_id,
                                         .server_address = server_address,
                                         .server_oid = certificate.registered_id(),
                                         .is_with_smdp = has_role(certificate, Role::dp_auth),
                                         .euicc_signature1 = signature1};
  return der::wrap(der::group(0), signed1, signature1, card.euicc.certificate.der(),
                   card.eum.der());
}

// 5.7.5. The card keeps no one-time key for a retry, so it always makes a new one.
Bytes prepare_download(const Call& call) {
  constexpr std::size_t hash_size = 32;
  const SignedRequest request(call.request);
  const std::optional<der::Element> code_hash = call.request.find(der::octet_string);
  const Bytes passed_on = code_hash ? tlv(der::octet_string, code_hash->bytes(hash_size)) : Bytes();
  const Identity card = identity_in(call.chip);
  if (const auto error = check_download(call, request, card)) return request.refusal(*error);

  const EcKey dp_key = request.certificate.value().key().value();
  const EcKey one_time_key = EcKey::generate(dp_key.curve());
  Transaction& transaction = call.session.transaction.value();
  transaction.binding = Binding{.dp_key = dp_key, .one_time_key = one_time_key};
  transaction.loading.reset();
  const Bytes signed2 = der::wrap(der::sequence, tlv(tag::transaction_id, transaction.id),
                                  tlv(tag::one_time_key, one_time_key.public_point()), passed_on);
  return der::wrap(der::group(0), signed2, card.euicc.sign(join(signed2, request.signature.coded)));
}

// 5.7.14
Bytes cancel_session(const Call& call) {
  const Bytes id = transaction_id_in(call.request);
  const std::uint32_t reason = call.request.at(der::field(1)).number();
  const std::optional<Transaction>& transaction = call.session.transaction;
  if (!transaction || transaction->id != id)
    return result_code(der::field(1), DownloadError::invalid_transaction_id);

  const Bytes cancellation =
      der::wrap(der::sequence, tlv(tag::transaction_id, id),
                tlv(der::field(1), transaction->server_oid), der::number(der::field(2), reason));
  call.session.end_transaction();
  return der::wrap(der::group(0), cancellation, identity_in(call.chip).euicc.sign(cancellation));
}

}  // namespace softcard::euicc
