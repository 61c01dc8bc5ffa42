#include <fmt/format.h>
#include <fmt/ranges.h>

#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/notifications.hpp"
#include "profiles/euicc/card/protocol/certificates.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/euicc/host/family.hpp"
#include "profiles/euicc/host/profile_fields.hpp"
#include "profiles/uicc/host/family.hpp"
#include "profiles/uicc/host/package_parts.hpp"

namespace softcard::euicc {
namespace {

ProfileView profile_view(const Memory& chip, const Profile& profile) {
  return {
      .iccid = iccid_text(profile.metadata.iccid),
      .aid = to_hex(profile.aid()),
      .name = profile.metadata.name,
      .provider = profile.metadata.provider,
      .nickname = profile.nickname,
      .profile_class = find_profile_field("class")->read(profile),
      .rules = profile.metadata.policy_rules != 0 ? find_profile_field("rules")->read(profile) : "",
      .enabled = is_enabled(chip, profile)};
}

std::vector<NotificationView> notification_views(const Memory& chip) {
  std::vector<NotificationView> views;
  for (const Notification& notification : notifications_in(chip)) {
    const NotificationMetadata& metadata = notification.metadata;
    views.push_back({.number = metadata.number,
                     .event = event_names(metadata.event),
                     .iccid = iccid_text(metadata.iccid.value_or(Bytes())),
                     .address = metadata.address});
  }
  return views;
}

/// Gives nothing for a certificate that the card has from the test CI.
std::optional<std::string> certificate_words(const Memory& chip, const char* name) {
  const Bytes* der = chip.values.find(name);
  const auto certificate = der != nullptr ? X509Certificate::parse(*der) : std::nullopt;
  if (!certificate) return std::nullopt;
  return fmt::format("{}, key {}", certificate->subject().common_name,
                     to_hex(certificate->key_id()));
}

std::string profile_words(const Memory& chip, const char* value) {
  const std::optional<Profile> profile = profile_in_part(chip, part_named_by(chip, value));
  return profile ? iccid_text(profile->metadata.iccid) : "no profile";
}

}  // namespace

void complete_view(CardView& view, const Memory& chip, Secrets secrets) {
  // Of what a UICC's view adds, only the words on the files are true of the chip.
  CardView as_uicc = view;
  uicc::complete_view(as_uicc, chip, secrets);
  view.files = std::move(as_uicc.files);
  view.main_settings = {value::eid, value::default_smdp};
  view.state = {
      {"free memory", std::to_string(free_memory(chip)) + " bytes"},
      {"trusted CI", certificate_words(chip, value::ci_certificate).value_or("softcard test CI")}};
  if (has_marked_switch(chip))
    view.state.push_back({"after REFRESH or reset", profile_words(chip, value::switch_to)});
  for (const Profile& profile : profiles_in(chip)) {
    view.profiles.push_back(profile_view(chip, profile));
    const std::string kept = uicc::kept_elements_text(chip.parts.at(profile.part));
    if (!kept.empty()) view.state.push_back({"not run in " + view.profiles.back().iccid, kept});
  }
  view.notifications = notification_views(chip);
}

Facts value_facts(const Memory& chip) {
  Facts facts;
  for (const char* name :
       {value::ci_certificate, value::eum_certificate, value::euicc_certificate}) {
    if (const auto words = certificate_words(chip, name)) facts.push_back({name, *words});
  }
  for (const char* name : {value::enabled_before_test, value::switch_to}) {
    if (chip.values.find(name) != nullptr) facts.push_back({name, profile_words(chip, name)});
  }
  if (const Bytes* address = chip.values.find(value::initial_smdp))
    facts.push_back(
        {value::initial_smdp, std::string(address->empty() ? none : to_text(*address))});
  std::vector<std::string> waiting;
  for (const NotificationView& one : notification_views(chip))
    waiting.push_back(fmt::format("{} {}", one.number, one.event));
  if (!waiting.empty())
    facts.push_back({value::notifications, fmt::to_string(fmt::join(waiting, ", "))});
  if (const Bytes* last = chip.values.find(value::last_notification))
    facts.push_back({value::last_notification, std::to_string(to_number(*last))});
  return facts;
}

}  // namespace softcard::euicc
