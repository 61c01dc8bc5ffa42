// The functions that enable, disable and delete profiles.
#include "profiles/euicc/card/functions/functions.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/notifications.hpp"
#include "profiles/euicc/card/refresh.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"

namespace softcard::euicc {
namespace {

namespace reset_option {
enum : der::Bits { operational_profiles = 1, test_profiles = 2, default_address = 4 };
}

Bytes profile_result(ProfileResult result) {
  return result_code(der::field(0), result);
}

std::optional<Profile> identified_profile(const Memory& chip, const der::Element& identifier) {
  if (identifier.tag == tag::iccid) return profile_with_iccid(chip, identifier.bytes(iccid_size));
  if (identifier.tag != tag::isdp_aid) throw der::Malformed("a profile goes by its ICCID or AID");
  for (Profile& profile : profiles_in(chip)) {
    if (std::ranges::equal(profile.aid(), identifier.value)) return std::move(profile);
  }
  return std::nullopt;
}

bool toolkit_is_busy(const Call& call) {
  return call.session.refresh || telecom::toolkit::is_busy(call.session.profile.common);
}

/// A mark that a failed write has left behind gives way to the newer wish.
void start_switch(const Call& call, const std::string& part, bool with_refresh) {
  drop_marked_switch(call.chip);
  if (with_refresh) {
    mark_switch(call.chip, part);
    ask_for_refresh(call.session);
  } else {
    switch_profile(call.chip, part);
  }
}

ProfileResult check_enabling(const Call& call, const Profile& profile) {
  if (is_enabled(call.chip, profile)) return ProfileResult::wrong_state;
  const std::optional<Profile> current = enabled_profile(call.chip);
  if (current && !profile.is_test()) {
    const std::string interrupted = part_named_by(call.chip, value::enabled_before_test);
    if (!interrupted.empty() && interrupted != profile.part)
      return ProfileResult::wrong_profile_reenabling;
    if (current->has_rule(policy_rule::no_disabling)) return ProfileResult::disallowed_by_policy;
  }
  return toolkit_is_busy(call) ? ProfileResult::cat_busy : ProfileResult::ok;
}

/// pySim leaves out the count of unused bits.
der::Bits reset_options_in(const der::Element& field) {
  if (field.value.size() != 1) return field.bits();
  const Bytes with_count{0, field.value[0]};
  return der::Element{.value = with_count}.bits();
}

bool is_chosen_by(der::Bits options, const Profile& profile) {
  switch (profile.metadata.profile_class) {
    case ProfileClass::operational: return (options & reset_option::operational_profiles) != 0;
    case ProfileClass::test: return (options & reset_option::test_profiles) != 0;
    default: return false;
  }
}

/// A profile that a test profile has interrupted comes back if it is left.
void delete_all(const Call& call, const std::vector<Profile>& profiles) {
  const std::optional<Profile> was_enabled = enabled_profile(call.chip);
  for (const Profile& profile : profiles) {
    erase(call.chip, profile);
    notify(call.chip, profile, event::remove);
  }
  if (!was_enabled || enabled_profile(call.chip)) return;
  start_switch(call, part_named_by(call.chip, value::enabled_before_test), false);
  using namespace telecom::toolkit;
  if (terminal_has(call.session.profile.common, Facility::refresh)) ask_for_refresh(call.session);
}

}  // namespace

// 5.7.16
Bytes enable_profile(const Call& call) {
  const bool with_refresh = call.request.at(der::field(1)).flag();
  const auto profile = identified_profile(call.chip, call.request.at(der::group(0)).choice());
  const ProfileResult result = profile ? check_enabling(call, *profile) : ProfileResult::not_found;
  if (profile && result == ProfileResult::ok) start_switch(call, profile->part, with_refresh);
  return profile_result(result);
}

// 5.7.17
Bytes disable_profile(const Call& call) {
  const bool with_refresh = call.request.at(der::field(1)).flag();
  const auto profile = identified_profile(call.chip, call.request.at(der::group(0)).choice());
  if (!profile) return profile_result(ProfileResult::not_found);
  if (!is_enabled(call.chip, *profile)) return profile_result(ProfileResult::wrong_state);
  if (profile->has_rule(policy_rule::no_disabling))
    return profile_result(ProfileResult::disallowed_by_policy);
  if (toolkit_is_busy(call)) return profile_result(ProfileResult::cat_busy);
  start_switch(call, part_named_by(call.chip, value::enabled_before_test), with_refresh);
  return profile_result(ProfileResult::ok);
}

// 5.7.18
Bytes delete_profile(const Call& call) {
  const std::optional<Profile> profile = identified_profile(call.chip, call.request.choice());
  if (!profile) return profile_result(ProfileResult::not_found);
  const bool is_to_be_enabled = profile->part == part_named_by(call.chip, value::switch_to);
  if (is_enabled(call.chip, *profile) || is_to_be_enabled)
    return profile_result(ProfileResult::wrong_state);
  if (profile->has_rule(policy_rule::no_deleting))
    return profile_result(ProfileResult::disallowed_by_policy);
  delete_all(call, {*profile});
  return profile_result(ProfileResult::ok);
}

// 5.7.19. It heeds no policy rule, and leaves the provisioning profiles.
Bytes memory_reset(const Call& call) {
  constexpr unsigned nothing_to_delete = 1;
  const der::Bits options = reset_options_in(call.request.at(der::field(2)));
  std::vector<Profile> chosen = profiles_in(call.chip);
  std::erase_if(chosen, [&](const Profile& profile) { return !is_chosen_by(options, profile); });
  const bool resets_address = (options & reset_option::default_address) != 0 &&
                              call.chip.values.find(value::initial_smdp) != nullptr;
  if (chosen.empty() && !resets_address) return result_code(der::field(0), nothing_to_delete);
  if (toolkit_is_busy(call)) return profile_result(ProfileResult::cat_busy);

  if (resets_address) reset_default_dp_address(call.chip);
  delete_all(call, chosen);
  call.session.end_transaction();
  return profile_result(ProfileResult::ok);
}

}  // namespace softcard::euicc
