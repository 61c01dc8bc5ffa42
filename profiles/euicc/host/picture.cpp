// What an audience sees of an eUICC. Its plastic is that of the enabled profile.
#include "profiles/telecom/host/picture.hpp"

#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/profiles.hpp"
#include "profiles/euicc/host/family.hpp"
#include "profiles/kit/picture_parts.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::euicc {
namespace {

Picture::Item profile_item(const ProfileView& profile, const std::vector<Picture::Item>& earlier) {
  constexpr std::size_t digits_shown = 4;
  Picture::Item item{
      .icon = Picture::Icon::profile,
      .label = numbered_label(profile.name.empty() ? "Profile" : profile.name, earlier),
      .state = profile.enabled ? Picture::State::on : Picture::State::off};
  if (!profile.nickname.empty()) item.details.push_back("Nickname: " + profile.nickname);
  if (!profile.provider.empty() && profile.provider != profile.name)
    item.details.push_back(profile.provider);
  const std::size_t hidden = profile.iccid.size() - std::min(profile.iccid.size(), digits_shown);
  item.details.push_back("number ends in " + profile.iccid.substr(hidden));
  return item;
}

/// The chip's view has the profile's phone book and messages already.
Picture draw_enabled_profile(const CardView& of_chip, const Memory& content) {
  CardView view{.contacts = of_chip.contacts,
                .fixed_dialling = of_chip.fixed_dialling,
                .messages = of_chip.messages};
  for (const Setting& setting : uicc::family().schema.settings) {
    const std::optional<std::string> value = setting.secret ? std::nullopt : setting.read(content);
    if (value) view.settings.push_back({setting.name, *value});
  }
  return uicc::draw(view, content);
}

}  // namespace

Picture draw(const CardView& view, const Memory& chip) {
  Picture picture{.kind = "eSIM"};
  std::vector<Picture::Item> profiles;
  for (const ProfileView& profile : view.profiles)
    profiles.push_back(profile_item(profile, profiles));
  add_group(picture, "Profiles", std::move(profiles));

  const auto enabled = std::ranges::find(view.profiles, true, &ProfileView::enabled);
  if (enabled != view.profiles.end()) {
    const Picture subscription = draw_enabled_profile(view, active_memory_of(chip));
    picture.holder = subscription.holder.empty() ? enabled->provider : subscription.holder;
    picture.number = in_fours(enabled->iccid);
    picture.identity = subscription.identity;
    picture.is_issued = true;
    for (const Picture::Group& group : subscription.groups) picture.groups.push_back(group);
  }
  add_group(picture, "Chip",
            {{.icon = Picture::Icon::certificate,
              .label = "Chip number (EID)",
              .details = {in_fours(fact_named(view.settings, value::eid))}}});
  return picture;
}

Vocabulary vocabulary(const Memory& chip) {
  Vocabulary all = telecom::vocabulary(active_memory_of(chip));
  all.names[value::default_smdp] = "Usual server for profiles";
  return all;
}

}  // namespace softcard::euicc
