// The functions by which an LPA collects the notifications.
#include "profiles/euicc/card/functions/functions.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/notifications.hpp"

namespace softcard::euicc {
namespace {

constexpr unsigned no_such_notification = 1;

/// The criterion is a number, or a set of events.
std::vector<Notification> notifications_meeting(const Memory& chip,
                                                const std::optional<der::Element>& criterion) {
  std::vector<Notification> all = notifications_in(chip);
  if (!criterion) return all;
  if (criterion->tag == der::field(0)) {
    const std::uint32_t number = criterion->number();
    std::erase_if(all, [&](const Notification& one) { return one.metadata.number != number; });
  } else if (criterion->tag == der::field(1)) {
    const der::Bits events = criterion->bits();
    std::erase_if(all, [&](const Notification& one) { return (one.metadata.event & events) == 0; });
  } else {
    throw der::Malformed("notifications cannot be searched for by this");
  }
  return all;
}

Bytes with_certificates(const Notification& notification, const Identity& card) {
  const der::Element stored = der::Element::parse(notification.coded);
  if (stored.tag == tag::installation_result) return notification.coded;
  return der::wrap(der::sequence, stored.value, card.euicc.certificate.der(), card.eum.der());
}

}  // namespace

// 5.7.9
Bytes list_notification(const Call& call) {
  TlvBuilder list;
  for (const Notification& one : notifications_meeting(call.chip, call.request.find(der::field(1))))
    list.add_coded(one.metadata.encode());
  return list.wrapped_in(der::group(0));
}

// 5.7.10
Bytes retrieve_notifications_list(const Call& call) {
  std::optional<der::Element> criterion = call.request.find(der::group(0));
  if (criterion) criterion = criterion->choice();
  const std::vector<Notification> found = notifications_meeting(call.chip, criterion);
  if (found.empty()) return result_code(der::field(1), no_such_notification);
  const Identity card = identity_in(call.chip);
  TlvBuilder list;
  for (const Notification& one : found) list.add_coded(with_certificates(one, card));
  return list.wrapped_in(der::group(0));
}

// 5.7.11
Bytes remove_notification_from_list(const Call& call) {
  const bool was_there = remove_notification(call.chip, call.request.at(der::field(0)).number());
  return result_code(der::field(0), was_there ? 0 : no_such_notification);
}

}  // namespace softcard::euicc
