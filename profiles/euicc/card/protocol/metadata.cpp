#include "profiles/euicc/card/protocol/metadata.hpp"

#include "profiles/euicc/card/protocol/tags.hpp"

namespace softcard::euicc {
namespace {

constexpr std::size_t mcc_mnc_size = 3;
constexpr std::size_t largest_icon = 1024;
constexpr std::size_t most_targets = 16;

std::vector<NotificationTarget> targets_in(const der::Element& list) {
  std::vector<NotificationTarget> targets;
  for (const der::Element& target : list.children()) {
    targets.push_back({.events = target.at(der::field(0)).bits(),
                       .address = target.at(der::field(1)).text(longest_address)});
  }
  if (targets.size() > most_targets) throw der::Malformed("too many addresses are to be notified");
  return targets;
}

Bytes encode_targets(const std::vector<NotificationTarget>& targets) {
  Bytes list;
  for (const NotificationTarget& target : targets) {
    append(list, der::wrap(der::sequence, der::bits(der::field(0), target.events),
                           der::text(der::field(1), target.address)));
  }
  return list;
}

}  // namespace

OperatorId OperatorId::decode(const der::Element& element) {
  OperatorId id{.mcc_mnc = element.at(der::field(0)).bytes(mcc_mnc_size)};
  if (const auto group = element.find(der::field(1))) id.gid1 = to_bytes(group->value);
  if (const auto group = element.find(der::field(2))) id.gid2 = to_bytes(group->value);
  return id;
}

Bytes OperatorId::encode(TlvTag tag) const {
  TlvBuilder fields;
  fields.add(der::field(0), mcc_mnc);
  if (gid1) fields.add(der::field(1), *gid1);
  if (gid2) fields.add(der::field(2), *gid2);
  return fields.wrapped_in(tag);
}

Metadata Metadata::decode(const der::Element& request) {
  Metadata metadata{.iccid = request.at(tag::iccid).bytes(iccid_size),
                    .provider = request.at(tag::provider).text(longest_provider),
                    .name = request.at(tag::profile_name).text(longest_profile_name)};
  if (const auto field = request.find(tag::icon_type)) metadata.icon_type = field->number();
  if (const auto field = request.find(tag::icon)) metadata.icon = field->bytes(0, largest_icon);
  if (metadata.icon && !metadata.icon_type) throw der::Malformed("the icon has no type");
  if (const auto field = request.find(tag::profile_class))
    metadata.profile_class = static_cast<ProfileClass>(std::min(field->number(), 0xFFU));
  if (const auto field = request.find(tag::notification_targets))
    metadata.notification_targets = targets_in(*field);
  if (const auto field = request.find(tag::owner)) metadata.owner = OperatorId::decode(*field);
  if (const auto field = request.find(tag::policy_rules)) metadata.policy_rules = field->bits();
  return metadata;
}

Bytes Metadata::encode() const {
  TlvBuilder fields;
  fields.add(tag::iccid, iccid);
  fields.add(tag::provider, to_bytes(provider));
  fields.add(tag::profile_name, to_bytes(name));
  if (icon_type) fields.add_coded(der::number(tag::icon_type, *icon_type));
  if (icon) fields.add(tag::icon, *icon);
  // DER leaves out a default.
  if (profile_class != ProfileClass::operational)
    fields.add_coded(der::number(tag::profile_class, static_cast<unsigned>(profile_class)));
  fields.add_unless_empty(tag::notification_targets, encode_targets(notification_targets));
  if (owner) fields.add_coded(owner->encode(tag::owner));
  if (policy_rules != 0) fields.add_coded(der::bits(tag::policy_rules, policy_rules));
  return fields.wrapped_in(tag::store_metadata);
}

NotificationMetadata NotificationMetadata::decode(const der::Element& element) {
  NotificationMetadata metadata{.number = element.at(der::field(0)).number(),
                                .event = element.at(der::field(1)).bits(),
                                .address = element.at(der::utf8_string).text(longest_address)};
  if (const auto field = element.find(tag::iccid)) metadata.iccid = field->bytes(iccid_size);
  return metadata;
}

Bytes NotificationMetadata::encode() const {
  return der::wrap(tag::notification_metadata, der::number(der::field(0), number),
                   der::bits(der::field(1), event), der::text(der::utf8_string, address),
                   iccid ? tlv(tag::iccid, *iccid) : Bytes());
}

der::Element metadata_in_notification(const der::Element& notification) {
  const bool is_result = notification.tag == tag::installation_result;
  const der::Element holder =
      is_result ? notification.at(tag::installation_result_data) : notification;
  return holder.at(tag::notification_metadata);
}

std::string iccid_text(ByteView iccid) {
  std::string digits = to_hex(with_swapped_nibbles(iccid));
  digits.erase(digits.find_last_not_of('F') + 1);
  return digits;
}

}  // namespace softcard::euicc
