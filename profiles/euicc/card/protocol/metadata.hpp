// What an eUICC is told about a profile (5.5.3), and what it tells of one in a notification.
#pragma once

#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc {

enum class ProfileClass : std::uint8_t { test = 0, provisioning = 1, operational = 2 };

/// These are the bits of NotificationEvent.
namespace event {
enum : der::Bits { install = 1, enable = 2, disable = 4, remove = 8 };

/// A card sends the result of an installation whether it is asked to or not.
inline constexpr der::Bits after_install = enable | disable | remove;
}  // namespace event

/// These are the bits of PprIds.
namespace policy_rule {
enum : der::Bits { update_control = 1, no_disabling = 2, no_deleting = 4 };
}

inline constexpr std::size_t longest_provider = 32;
inline constexpr std::size_t longest_profile_name = 64;
inline constexpr std::size_t longest_nickname = 64;

struct OperatorId {
  Bytes mcc_mnc;
  std::optional<Bytes> gid1;
  std::optional<Bytes> gid2;

  static OperatorId decode(const der::Element& element);
  Bytes encode(TlvTag tag) const;
};

struct NotificationTarget {
  der::Bits events = 0;
  std::string address;
};

struct Metadata {
  Bytes iccid;  // It is coded as in EF ICCID.
  std::string provider;
  std::string name;
  std::optional<std::uint32_t> icon_type;
  std::optional<Bytes> icon;
  ProfileClass profile_class = ProfileClass::operational;  // It may be one that is unknown.
  std::vector<NotificationTarget> notification_targets;
  std::optional<OperatorId> owner;
  der::Bits policy_rules = 0;

  /// These take and give a StoreMetadataRequest, BF25. Throws der::Malformed.
  static Metadata decode(const der::Element& request);
  Bytes encode() const;
};

struct NotificationMetadata {
  std::uint32_t number = 0;
  der::Bits event = 0;
  std::string address;
  std::optional<Bytes> iccid;

  /// These take and give BF2F. Throws der::Malformed.
  static NotificationMetadata decode(const der::Element& element);
  Bytes encode() const;
};

/// Finds BF2F in a PendingNotification of either kind. Throws der::Malformed.
der::Element metadata_in_notification(const der::Element& notification);

/// Gives an ICCID's digits. One that is not made of digits is given in hex.
std::string iccid_text(ByteView iccid);

}  // namespace softcard::euicc
