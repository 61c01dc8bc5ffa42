#include "profiles/euicc/server/lpa.hpp"

#include <fmt/format.h>

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/server/binding.hpp"
#include "profiles/euicc/server/card_answers.hpp"
#include "profiles/euicc/server/isdr_client.hpp"
#include "profiles/euicc/server/smdp.hpp"

namespace softcard::euicc::server {
namespace {

/// Nobody can listen on port 0. So a result that a killed download leaves reaches no server, and
/// the next download knows it for one of its own.
constexpr const char* nobodys_address = "127.0.0.1:0";

/// This is CtxParams1, from a device that has no capabilities and a TAC of zeros.
Bytes device_context(const std::string& matching_id) {
  constexpr std::size_t tac_size = 4;
  const Bytes device =
      der::wrap(der::group(1), tlv(der::field(0), Bytes(tac_size)), tlv(der::group(1), {}));
  return der::wrap(der::group(0), der::text(der::field(0), matching_id), device);
}

/// One download, by the procedures of 3.1.2 and 3.1.3.
class Lpa {
 public:
  Lpa(IsdrClient& isdr, Smdp& smdp, std::function<bool()> is_called_off)
      : isdr_(isdr), smdp_(smdp), is_called_off_(std::move(is_called_off)) {}

  void install(const std::string& matching_id) {
    const AuthenticateClientResponse client = authenticate(matching_id);
    const Bytes prepared = isdr_.call(der::wrap(tag::prepare_download, client.smdp_signed2,
                                                client.smdp_signature2, client.smdp_certificate));
    const Bytes result = load(smdp_.get_bound_profile_package(transaction_id_, prepared));
    smdp_.handle_notification(result);
    if (const auto failure = installation_failure(der::Element::parse(result)))
      throw Error(*failure);
  }

  /// Ends the card's session, if it still has one.
  void cancel() {
    constexpr unsigned undefined_reason = 127;
    if (transaction_id_.empty()) return;
    isdr_.call(der::wrap(tag::cancel_session, tlv(tag::transaction_id, transaction_id_),
                         der::number(der::field(1), undefined_reason)));
  }

 private:
  AuthenticateClientResponse authenticate(const std::string& matching_id) {
    const Bytes challenge = isdr_.call(tlv(tag::euicc_challenge, {}));
    const der::Element random = der::Element::parse(challenge).at(der::field(0));
    const InitiateAuthenticationResponse server =
        smdp_.initiate_authentication({.euicc_challenge = to_bytes(random.value),
                                       .euicc_info1 = isdr_.call(tlv(tag::euicc_info1, {})),
                                       .smdp_address = nobodys_address});
    transaction_id_ = server.transaction_id;
    const Bytes answer = isdr_.call(
        der::wrap(tag::authenticate_server, server.server_signed1, server.server_signature1,
                  server.ci_key_id, server.server_certificate, device_context(matching_id)));
    return smdp_.authenticate_client(transaction_id_, answer);
  }

  /// The last segment, or the first that fails, is answered with the result, which ends the
  /// session.
  Bytes load(ByteView bound_package) {
    for (const Bytes& segment : segments_of(bound_package)) {
      if (is_called_off_()) throw Error("the download was called off");
      Bytes result = isdr_.call(segment);
      if (result.empty()) continue;
      transaction_id_.clear();
      return result;
    }
    throw Error("the card has given no result");
  }

  IsdrClient& isdr_;
  Smdp& smdp_;
  const std::function<bool()> is_called_off_;
  Bytes transaction_id_;
};

void remove_own_results(IsdrClient& isdr) {
  const Bytes list = isdr.call(tlv(tag::list_notification, {}));
  for (const der::Element& entry : der::Element::parse(list).at(der::group(0)).children()) {
    const NotificationMetadata notification = NotificationMetadata::decode(entry);
    if (notification.address != nobodys_address) continue;
    isdr.call(tlv(tag::remove_notification, der::number(der::field(0), notification.number)));
  }
}

void enable_without_refresh(IsdrClient& isdr, ByteView iccid) {
  const Bytes answer =
      isdr.call(der::wrap(tag::enable_profile, tlv(der::group(0), tlv(tag::iccid, iccid)),
                          der::flag(der::field(1), false)));
  const std::uint32_t result = der::Element::parse(answer).at(der::field(0)).number();
  if (result != 0) throw Error(enabling_failure_words(result));
}

/// A card that has failed once may fail again, and the first cause is the one to tell.
void tidy_up_after_failure(IsdrClient& isdr, Lpa& lpa) {
  const std::array<std::function<void()>, 3> steps{
      [&] { lpa.cancel(); }, [&] { remove_own_results(isdr); }, [&] { isdr.close(); }};
  for (const std::function<void()>& step : steps) {
    try {
      step();
    } catch (const Error&) {
      if (isdr.has_lost_card()) throw;
    }
  }
}

}  // namespace

void download(Card& card, Bytes package, Metadata metadata, Afterwards afterwards,
              const std::function<bool()>& is_called_off) {
  const Bytes iccid = metadata.iccid;
  metadata.notification_targets.clear();
  const std::string matching_id = new_matching_id();
  Smdp smdp({.addresses = {nobodys_address}});
  smdp.add({std::move(package), std::move(metadata), matching_id});

  IsdrClient isdr(card);
  Lpa lpa(isdr, smdp, is_called_off);
  const char* outcome = "was not installed";
  try {
    lpa.install(matching_id);
    outcome = "is installed, but its result is still on the card";
    remove_own_results(isdr);
    outcome = "is installed, but was not enabled";
    if (afterwards == Afterwards::enable) enable_without_refresh(isdr, iccid);
  } catch (const Error& failure) {
    if (isdr.has_lost_card()) throw;
    // A card may lose power just after its write.
    if (isdr.is_card_mute()) outcome = "is in an unknown state, which `softcard show` tells";
    tidy_up_after_failure(isdr, lpa);
    throw Error(fmt::format("the profile {} {}: {}", iccid_text(iccid), outcome, failure.what()));
  }
  isdr.close();
}

}  // namespace softcard::euicc::server
