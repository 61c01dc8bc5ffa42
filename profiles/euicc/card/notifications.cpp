#include "profiles/euicc/card/notifications.hpp"

#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/layout.hpp"

namespace softcard::euicc {
namespace {

void store_notifications(Memory& chip, std::span<const Notification> notifications) {
  Bytes all;
  for (const Notification& notification : notifications) append(all, notification.coded);
  if (all.empty()) {
    chip.values.erase(value::notifications);
  } else {
    chip.values.put(value::notifications, std::move(all));
  }
}

}  // namespace

std::vector<Notification> notifications_in(const Memory& chip) try {
  std::vector<Notification> notifications;
  const Bytes* stored = chip.values.find(value::notifications);
  if (stored == nullptr) return notifications;
  for (const der::Element& element : der::elements_in(*stored)) {
    notifications.push_back(
        {.metadata = NotificationMetadata::decode(metadata_in_notification(element)),
         .coded = to_bytes(element.coded)});
  }
  return notifications;
} catch (const der::Malformed& failure) {
  throw UsageError(std::string("the value notifications is malformed: ") + failure.what());
}

std::uint32_t take_notification_number(Memory& chip) {
  const Bytes* last = chip.values.find(value::last_notification);
  const auto number = static_cast<std::uint32_t>(last != nullptr ? to_number(*last) + 1 : 1);
  chip.values.put(value::last_notification, from_number(number, sizeof(number)));
  return number;
}

void add_notification(Memory& chip, ByteView coded) {
  std::vector<Notification> all = notifications_in(chip);
  all.push_back({.coded = to_bytes(coded)});
  store_notifications(chip, std::span(all).last(std::min(all.size(), most_notifications)));
}

bool remove_notification(Memory& chip, std::uint32_t number) {
  std::vector<Notification> all = notifications_in(chip);
  const auto has_number = [&](const Notification& one) { return one.metadata.number == number; };
  if (std::erase_if(all, has_number) == 0) return false;
  store_notifications(chip, all);
  return true;
}

void notify(Memory& chip, const Profile& profile, der::Bits event) {
  if (profile.is_test()) return;
  for (const NotificationTarget& target : profile.metadata.notification_targets) {
    if ((target.events & event) == 0) continue;
    const NotificationMetadata metadata{.number = take_notification_number(chip),
                                        .event = event,
                                        .address = target.address,
                                        .iccid = profile.metadata.iccid};
    const Bytes coded = metadata.encode();
    add_notification(chip, der::wrap(der::sequence, coded, identity_in(chip).euicc.sign(coded)));
  }
}

}  // namespace softcard::euicc
