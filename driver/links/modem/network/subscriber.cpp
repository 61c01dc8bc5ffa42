#include "driver/links/modem/network/subscriber.hpp"

#include "profiles/catalog/families.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/telecom/card/codings/identities.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::modem {

Subscriber Subscriber::of(const Memory& card) {
  if (is_euicc(card)) {
    const std::optional<euicc::Profile> enabled = euicc::enabled_profile(card);
    if (!enabled) return {.profile_mark = Bytes()};
    Subscriber subscriber = of(subscription_of(card));
    const Bytes* count = card.values.find(euicc::value::last_notification);
    subscriber.profile_mark = join(enabled->metadata.iccid, count != nullptr ? *count : Bytes());
    return subscriber;
  }
  const Family& family = family_of(card);
  const Settings identity = values_of(family.schema.settings, card, {"imsi", "mnc_length"});
  Subscriber subscriber;
  if (identity.at("imsi") != none) {
    const std::size_t mnc_length = identity.at("mnc_length") == "3" ? 3 : 2;
    subscriber.imsi = identity.at("imsi");
    subscriber.plmn = subscriber.imsi.substr(0, telecom::mcc_size + mnc_length);
  }
  if (&family != &uicc::family()) {
    subscriber.for_sim = uicc::Credentials{.keys = telecom::keys_of(card), .xor_of_gsm = true};
    return subscriber;
  }
  subscriber.for_sim = uicc::credentials_of_sim(card);
  subscriber.for_usim = uicc::credentials_of(card, uicc::path::usim, uicc::SecurityContext::umts);
  subscriber.sqn = uicc::SequenceNumbers(card, uicc::path::usim).highest();
  return subscriber;
}

}  // namespace softcard::modem
