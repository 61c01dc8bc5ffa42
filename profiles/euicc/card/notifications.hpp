// The notifications that wait on a card until an LPA has delivered them (3.5).
#pragma once

#include "profiles/euicc/card/profiles.hpp"

namespace softcard::euicc {

/// With more than these, the oldest is dropped.
inline constexpr std::size_t most_notifications = 256;

struct Notification {
  NotificationMetadata metadata;

  /// This is a PendingNotification. One that is no installation result still lacks the two
  /// certificates, which are the same in all.
  Bytes coded;
};

/// The oldest comes first. Throws UsageError if they are malformed.
std::vector<Notification> notifications_in(const Memory& chip);

/// Each call gives a higher number, from 1 on.
std::uint32_t take_notification_number(Memory& chip);

void add_notification(Memory& chip, ByteView coded);

/// Gives false if there is none with this number.
bool remove_notification(Memory& chip, std::uint32_t number);

/// Signs a notification for each address of the profile that has asked for this event.
void notify(Memory& chip, const Profile& profile, der::Bits event);

}  // namespace softcard::euicc
