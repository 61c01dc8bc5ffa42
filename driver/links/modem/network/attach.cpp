#include "driver/links/modem/network/attach.hpp"

#include "card-core/crypto/primitives.hpp"
#include "card-core/instructions.hpp"
#include "driver/links/modem/terminal/location_files.hpp"
#include "driver/script/authentication/request.hpp"
#include "profiles/telecom/card/codings/identities.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/card/status.hpp"
#include "profiles/uicc/host/challenge.hpp"

namespace softcard::modem {
namespace {

constexpr std::size_t rand_size = 16;

// TS 43.020 3.2
std::optional<SessionKeys> authenticate_sim(Terminal& card, const uicc::Credentials& credentials) {
  const Bytes rand = crypto::random_bytes(rand_size);
  card.select({df_gsm});
  const Response answer = card.run(make_apdu({sim_class, ins::internal_authenticate, 0, 0}, rand));
  card.require_success(answer.status);
  if (answer.data.size() != telecom::sres_size + telecom::kc_size)
    throw Refused(Failure::card_failure);
  const Bytes sres = padded(credentials.gsm_answer(rand), telecom::sres_size, 0);
  if (!starts_with(answer.data, sres)) return std::nullopt;
  return SessionKeys{.kc = to_bytes(ByteView(answer.data).subspan(telecom::sres_size))};
}

// TS 33.401 A.2. Each of the two parameters is followed by its length.
Bytes derive_kasme(const SessionKeys& keys, ByteView plmn, ByteView autn) {
  constexpr std::uint8_t function_code = 0x10;
  const ByteView concealed_sqn = autn.first(uicc::sqn_size);
  return crypto::hmac_sha256(join(keys.ck, keys.ik),
                             join(Bytes{function_code}, plmn, from_number(plmn.size(), 2),
                                  concealed_sqn, from_number(concealed_sqn.size(), 2)));
}

/// One round of TS 33.102 6.3.
class Challenge {
 public:
  Challenge(Terminal& card, const uicc::Credentials& credentials, std::uint64_t sqn)
      : functions_(credentials.functions(rand_)) {
    const Bytes amf_for_eps{0x80, 0x00};
    autn_ = uicc::make_autn(*functions_, sqn, amf_for_eps);
    const Response answer =
        card.run(make_apdu({interindustry_class, ins::internal_authenticate, 0, uicc::umts_context},
                           uicc::challenge_data(rand_, autn_)));
    if (answer.status != uicc::sw::incorrect_mac) card.require_success(answer.status);
    answer_ = answer.data;
  }

  /// Gives the card's own number, if it asks to resynchronize.
  std::optional<std::uint64_t> sqn_of_card() const {
    const std::vector<Bytes> auts = uicc::values_after(uicc::synchronization_failure, answer_);
    return auts.empty() ? std::nullopt : uicc::sqn_in_auts(*functions_, auts.front());
  }

  /// Gives nothing unless the card has the right RES, which it may cut short.
  std::optional<SessionKeys> keys(ByteView plmn) const {
    enum : std::size_t { res, ck, ik, kc };
    std::vector<Bytes> values = uicc::values_after(uicc::successful_authentication, answer_);
    if (values.size() <= ik || values[res].size() < telecom::sres_size) return std::nullopt;
    if (!starts_with(functions_->res(), values[res])) return std::nullopt;
    values.resize(kc + 1);
    SessionKeys found{.kc = values[kc], .ck = values[ck], .ik = values[ik]};
    found.kasme = derive_kasme(found, plmn, autn_);
    return found;
  }

 private:
  const Bytes rand_ = crypto::random_bytes(rand_size);
  const std::unique_ptr<crypto::AkaFunctions> functions_;
  Bytes autn_;
  Bytes answer_;
};

std::optional<SessionKeys> authenticate_usim(Network& network, Terminal& card,
                                             const uicc::Credentials& credentials, ByteView plmn) {
  const auto challenge_after = [&](std::uint64_t highest) {
    const std::uint64_t sqn = std::min(authentication::sqn_after(highest), uicc::highest_sqn);
    network.note_sqn(sqn);
    return Challenge(card, credentials, sqn);
  };
  const Challenge first = challenge_after(network.subscriber().sqn);
  const std::optional<std::uint64_t> own = first.sqn_of_card();
  return own ? challenge_after(*own).keys(plmn) : first.keys(plmn);
}

[[noreturn]] void reject(Terminal& card, ByteView plmn, Failure cause) {
  store_rejection(card, plmn);
  throw Refused(cause);
}

}  // namespace

void attach_to(Network& network, Terminal& card, bool is_manual) {
  network.admit_enabled_profile();
  const Subscriber subscriber = network.subscriber();
  if (subscriber.profile_mark == Bytes()) throw Refused(Failure::no_card);
  const Bytes plmn = telecom::encode_plmn(subscriber.plmn);
  const std::string imsi = card.imsi();
  if (!network.has_coverage()) throw Refused(Failure::no_network);
  if (!is_manual && is_forbidden(card, plmn)) throw Refused(Failure::network_not_allowed);
  if (imsi != subscriber.imsi) reject(card, plmn, Failure::unknown_imsi);

  std::optional<SessionKeys> keys;
  if (card.is_usim() && subscriber.for_usim)
    keys = authenticate_usim(network, card, *subscriber.for_usim, plmn);
  if (!card.is_usim() && subscriber.for_sim) keys = authenticate_sim(card, *subscriber.for_sim);
  if (!keys) reject(card, plmn, Failure::illegal_phone);
  store_registration(card, plmn, *keys);
  if (is_manual) take_off_forbidden_list(card, plmn);  // TS 23.122 3.1
}

}  // namespace softcard::modem
