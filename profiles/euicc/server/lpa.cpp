#include "profiles/euicc/server/lpa.hpp"

#include <fmt/format.h>

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/server/local_management.hpp"

namespace softcard::euicc::server {
namespace {

/// A card that has failed once may fail again, and the first cause is the one to tell.
void try_after_failure(const IsdrClient& isdr, const std::function<void()>& step) {
  try {
    step();
  } catch (const Error&) {
    if (isdr.has_lost_card()) throw;
  }
}

void remove_own_results(IsdrClient& isdr) {
  const Bytes list = isdr.call(tlv(tag::list_notification, {}));
  for (const der::Element& entry : der::Element::parse(list).at(der::group(0)).children()) {
    const NotificationMetadata notification = NotificationMetadata::decode(entry);
    if (notification.address != nobodys_address) continue;
    isdr.call(tlv(tag::remove_notification, der::number(der::field(0), notification.number)));
  }
}

/// Gives no segments if the session is over. Since it began, the card may have been reset or have
/// given out another challenge, and the server's time may have run out.
std::vector<Bytes> bind_if_in_session(IsdrClient& isdr, RspSession& session, const Bytes& package,
                                      const Metadata& metadata) try {
  return session.is_authenticated() ? session.bind(isdr, package, metadata) : std::vector<Bytes>();
} catch (const Refused&) {
  return {};
}

Delivery deliver(IsdrClient& isdr, RspSession& session, const Bytes& package,
                 const Metadata& metadata, const std::function<bool()>& is_called_off) {
  Delivery delivery;
  std::vector<Bytes> segments = bind_if_in_session(isdr, session, package, metadata);
  if (segments.empty()) {
    session.authenticate(isdr);
    delivery.has_authenticated = true;
    segments = session.bind(isdr, package, metadata);
  }
  session.install(isdr, segments, is_called_off);
  for (const Bytes& segment : segments) {
    if (segment.front() == tag::package_segment) ++delivery.package_segments;
  }
  return delivery;
}

Delivery download_and_tidy_up(IsdrClient& isdr, RspSession& session, const Bytes& package,
                              const Metadata& metadata, Afterwards afterwards,
                              const std::function<bool()>& is_called_off) {
  const char* outcome = "was not installed";
  try {
    const Delivery delivery = deliver(isdr, session, package, metadata, is_called_off);
    outcome = "is installed, but its result is still on the card";
    remove_own_results(isdr);
    outcome = "is installed, but was not enabled";
    if (afterwards == Afterwards::enable) enable_without_refresh(isdr, metadata.iccid);
    return delivery;
  } catch (const Error& failure) {
    if (isdr.has_lost_card()) throw;
    // A card may lose power just after its write.
    if (isdr.is_card_mute()) outcome = "is in an unknown state, which `softcard show` tells";
    try_after_failure(isdr, [&] { session.cancel(isdr); });
    try_after_failure(isdr, [&] { remove_own_results(isdr); });
    throw Error(
        fmt::format("the profile {} {}: {}", iccid_text(metadata.iccid), outcome, failure.what()));
  }
}

}  // namespace

void download(Card& card, const Bytes& package, Metadata metadata, Afterwards afterwards,
              const std::function<bool()>& is_called_off) {
  metadata.notification_targets.clear();
  RspSession session;
  with_isdr(card, [&](IsdrClient& isdr) {
    download_and_tidy_up(isdr, session, package, metadata, afterwards, is_called_off);
  });
}

RspSession::Parties begin_download(Card& card, RspSession& session) {
  RspSession::Parties parties;
  with_isdr(card, [&](IsdrClient& isdr) {
    try {
      parties = session.authenticate(isdr);
    } catch (const Error&) {
      if (!isdr.has_lost_card()) try_after_failure(isdr, [&] { session.cancel(isdr); });
      throw;
    }
  });
  return parties;
}

Delivery finish_download(Card& card, RspSession& session, const Bytes& package,
                         const Metadata& metadata) {
  Delivery delivery;
  with_isdr(card, [&](IsdrClient& isdr) {
    delivery = download_and_tidy_up(isdr, session, package, metadata, Afterwards::leave_disabled,
                                    [] { return false; });
  });
  return delivery;
}

void with_isdr(Card& card, const std::function<void(IsdrClient& isdr)>& job) {
  IsdrClient isdr(card);
  try {
    job(isdr);
  } catch (const Error&) {
    if (!isdr.has_lost_card()) try_after_failure(isdr, [&] { isdr.close(); });
    throw;
  }
  isdr.close();
}

}  // namespace softcard::euicc::server
