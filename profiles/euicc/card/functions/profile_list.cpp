// The functions that list the profiles, and name them.
#include "profiles/euicc/card/functions/functions.hpp"

namespace softcard::euicc {
namespace {

std::vector<TlvTag> wanted_tags(const der::Element& request) {
  const std::optional<der::Element> list = request.find(tag::tag_list);
  if (!list) {
    return {tag::iccid,        tag::isdp_aid,  tag::profile_state, tag::nickname,     tag::provider,
            tag::profile_name, tag::icon_type, tag::icon,          tag::profile_class};
  }
  std::vector<TlvTag> tags;
  for (ByteView rest = list->value; !rest.empty();) {
    const std::optional<TlvTag> next = take_tag(rest);
    if (!next) throw der::Malformed("the list of tags is cut off");
    tags.push_back(*next);
  }
  return tags;
}

bool meets_criterion(const Profile& profile, const der::Element& criterion) {
  switch (criterion.tag) {
    case tag::isdp_aid: return std::ranges::equal(criterion.value, profile.aid());
    case tag::iccid: return std::ranges::equal(criterion.value, profile.metadata.iccid);
    default: return criterion.number() == static_cast<unsigned>(profile.metadata.profile_class);
  }
}

std::optional<der::Element> criterion_in(const der::Element& request) {
  const std::optional<der::Element> field = request.find(der::group(0));
  if (!field) return std::nullopt;
  const der::Element criterion = field->choice();
  if (criterion.tag != tag::isdp_aid && criterion.tag != tag::iccid &&
      criterion.tag != tag::profile_class)
    throw der::Malformed("profiles cannot be searched for by this");
  return criterion;
}

Bytes profile_info(const Memory& chip, const Profile& profile, const std::vector<TlvTag>& wanted) {
  const Bytes metadata = profile.metadata.encode();
  const der::Element stored = der::Element::parse(metadata);
  const auto from_metadata = [&](TlvTag tag) {
    const std::optional<der::Element> field = stored.find(tag);
    return field ? to_bytes(field->coded) : Bytes();
  };
  const Bytes all = join(
      from_metadata(tag::iccid), tlv(tag::isdp_aid, profile.aid()),
      der::number(tag::profile_state, is_enabled(chip, profile) ? 1 : 0),
      profile.nickname.empty() ? Bytes() : der::text(tag::nickname, profile.nickname),
      from_metadata(tag::provider), from_metadata(tag::profile_name), from_metadata(tag::icon_type),
      from_metadata(tag::icon), result_code(tag::profile_class, profile.metadata.profile_class),
      from_metadata(tag::notification_targets), from_metadata(tag::owner),
      profile.dp_proprietary_data, from_metadata(tag::policy_rules));

  TlvBuilder info;
  for (const der::Element& field : der::elements_in(all)) {
    if (std::ranges::count(wanted, field.tag) != 0) info.add_coded(field.coded);
  }
  return info.wrapped_in(tag::profile_info);
}

}  // namespace

// 5.7.15
Bytes get_profiles_info(const Call& call) try {
  const std::vector<TlvTag> wanted = wanted_tags(call.request);
  const std::optional<der::Element> criterion = criterion_in(call.request);
  TlvBuilder list;
  for (const Profile& profile : profiles_in(call.chip)) {
    if (!criterion || meets_criterion(profile, *criterion))
      list.add_coded(profile_info(call.chip, profile, wanted));
  }
  return list.wrapped_in(der::group(0));
} catch (const der::Malformed&) {
  constexpr unsigned incorrect_input_values = 1;
  return result_code(der::field(1), incorrect_input_values);
}

// 5.7.21: an empty nickname removes the one that was there.
Bytes set_nickname(const Call& call) {
  const Bytes iccid = call.request.at(tag::iccid).bytes(iccid_size);
  std::string nickname = call.request.at(tag::nickname).text(longest_nickname);
  std::optional<Profile> profile = profile_with_iccid(call.chip, iccid);
  if (!profile) return result_code(der::field(0), ProfileResult::not_found);
  profile->nickname = std::move(nickname);
  put_record(call.chip, *profile);
  return result_code(der::field(0), ProfileResult::ok);
}

}  // namespace softcard::euicc
