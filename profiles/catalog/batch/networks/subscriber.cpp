#include "profiles/catalog/batch/networks/subscriber.hpp"

#include "profiles/catalog/families.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

std::string number_on(const Memory& card, std::string_view name) {
  const std::vector<Setting>& settings = family_of(card).schema.settings;
  const auto setting = std::ranges::find(settings, name, &Setting::name);
  return setting->read(card).value_or("");
}

void take_keys_of_sim(Subscriber& subscriber, const Memory& card) {
  const telecom::Keys keys = telecom::keys_of(card);
  subscriber.ki = to_hex(keys.ki);
  subscriber.opc = to_hex(keys.opc);
  // A network makes GSM-Milenage from the 3G functions.
  (keys.algorithm == "milenage" ? subscriber.umts_algorithm : subscriber.gsm_algorithm) =
      keys.algorithm;
}

bool is_usual(const uicc::Credentials& credentials) {
  return !credentials.tuak && !credentials.short_res && credentials.conceals_sqn &&
         credentials.xor_res_size == telecom::key_size &&
         credentials.constants == crypto::MilenageConstants();
}

bool follows_from(const uicc::Credentials& gsm, const uicc::Credentials& umts) {
  if (gsm.keys.ki != umts.keys.ki) return false;
  if (gsm.keys.algorithm.starts_with("comp128")) return true;
  return gsm.keys.algorithm == umts.keys.algorithm && gsm.keys.opc == umts.keys.opc &&
         !gsm.sres_starts_res;
}

// The settings do not tell all that a card's key files can say.
void take_keys_of_usim(Subscriber& subscriber, const Memory& card) {
  using uicc::SecurityContext;
  const auto umts = uicc::credentials_of(card, uicc::path::usim, SecurityContext::umts);
  const auto gsm = uicc::credentials_of(card, uicc::path::usim, SecurityContext::gsm);
  if (!umts || !is_usual(*umts))
    throw Error(
        "the card's key file asks for TUAK, a short RES or other constants for Milenage, which a "
        "network's list cannot name");
  subscriber.ki = to_hex(umts->keys.ki);
  subscriber.opc = to_hex(umts->keys.opc);
  subscriber.umts_algorithm = umts->keys.algorithm == "xor" ? "xor" : "milenage";
  if (gsm && gsm->keys.algorithm.starts_with("comp128"))
    subscriber.gsm_algorithm = gsm->keys.algorithm;
  subscriber.has_other_keys_for_gsm = gsm && !follows_from(*gsm, *umts);
  subscriber.sqn = uicc::SequenceNumbers(card, uicc::path::usim).highest();
  if (subscriber.next_sqn() > uicc::highest_sqn)
    throw Error("sqn: it is so high that a network has no number left to send");
}

}  // namespace

bool has_usim(const Memory& card) {
  const File* usim = card.files.find(uicc::path::usim);
  return usim != nullptr && uicc::is_application(*usim);
}

Subscriber subscriber_of(const std::string& name, const Memory& card) {
  Subscriber subscriber{
      .name = name, .imsi = number_on(card, "imsi"), .msisdn = number_on(card, "msisdn")};
  if (subscriber.imsi.empty()) throw Error("imsi: the card has none, and a network needs one");
  if (subscriber.msisdn.starts_with('+')) subscriber.msisdn.erase(0, 1);
  if (has_usim(card)) {
    take_keys_of_usim(subscriber, card);
  } else {
    take_keys_of_sim(subscriber, card);
  }
  return subscriber;
}

}  // namespace softcard
