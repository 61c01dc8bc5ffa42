#include "profiles/euicc/server/verified_card.hpp"

#include <openssl/x509.h>

#include "card-core/text/values.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/card/protocol/test_ci.hpp"
#include "profiles/euicc/server/es9plus.hpp"

namespace softcard::euicc::server {
namespace {

bool is_in_date(const X509Certificate& certificate) {
  return X509_cmp_current_time(X509_get0_notBefore(certificate.openssl())) < 0 &&
         X509_cmp_current_time(X509_get0_notAfter(certificate.openssl())) > 0;
}

X509Certificate verified_eum(ByteView der) {
  const auto invalid = [](const std::string& fault) {
    return Refused(status::invalid_eum_certificate, "the EUM's certificate " + fault);
  };
  const std::optional<X509Certificate> eum = X509Certificate::parse(der);
  if (!eum) throw invalid("is malformed");
  const X509Certificate& ci = test_ci::ci().certificate;
  if (eum->issuer_key_id() != ci.key_id())
    throw Refused(status::unknown_ci, "the EUM's certificate is not from softcard's test CI");
  if (!is_issued_by(*eum, ci)) throw invalid("does not have the CI's signature");
  if (!has_role(*eum, Role::eum)) throw invalid("has another role");
  if (!is_in_date(*eum))
    throw Refused(status::expired_eum_certificate, "the EUM's certificate is out of date");
  return *eum;
}

}  // namespace

VerifiedCard VerifiedCard::from_certificates(const der::Element& euicc, const der::Element& eum) {
  const auto invalid = [](const std::string& fault) {
    return Refused(status::invalid_euicc_certificate, "the card's certificate " + fault);
  };
  const X509Certificate issuer = verified_eum(eum.coded);
  const std::optional<X509Certificate> card = X509Certificate::parse(euicc.coded);
  if (!card) throw invalid("is malformed");
  if (!is_issued_by(*card, issuer)) throw invalid("does not have the EUM's signature");
  if (!has_role(*card, Role::euicc)) throw invalid("has another role");
  const std::optional<EcKey> key = card->key();
  if (!key || !card->may_sign_data()) throw invalid("has no key to sign with");
  const std::string eid = card->subject().serial_number;
  if (eid.size() != 2 * eid_size || !is_digits(eid)) throw invalid("has no EID");
  if (!is_within_constraints(*card, issuer))
    throw invalid("has an EID or an organization that its EUM may not use");
  if (!is_in_date(*card))
    throw Refused(status::expired_euicc_certificate, "the card's certificate is out of date");
  return {eid, *key};
}

void VerifiedCard::check_signature(const der::Element& message, ByteView signed_data) const {
  if (!key.verifies(signed_data, message.at(tag::signature).value))
    throw Refused(status::invalid_signature, "the card's signature is invalid");
}

void check_is_signed_for(const der::Element& signed_data, TlvTag field, ByteView expected,
                         const std::string& what) {
  if (!std::ranges::equal(signed_data.at(field).value, expected))
    throw Refused(status::invalid_signature, "the card has signed another " + what);
}

}  // namespace softcard::euicc::server
