#include "profiles/catalog/profiles/profile_change.hpp"

#include "card-core/text/values.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/euicc/card/admission.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/euicc/host/profile_fields.hpp"

namespace softcard {
namespace {

bool is_about_record(std::string_view setting) {
  return is_word(setting, "enabled") || euicc::find_profile_field(setting) != nullptr;
}

void set_enabled(Memory& card, const euicc::Profile& profile, bool enabled) {
  euicc::drop_marked_switch(card);
  if (enabled == euicc::is_enabled(card, profile)) return;
  card.values.erase(euicc::value::enabled);
  card.values.erase(euicc::value::enabled_before_test);
  if (enabled) card.values.put(euicc::value::enabled, to_bytes(profile.part));
}

void change_record(Memory& card, euicc::Profile& profile, const std::string& name,
                   const std::string& value) try {
  if (const euicc::ProfileField* field = euicc::find_profile_field(name)) {
    field->write(profile, card.parts.at(profile.part), value);
  } else {
    set_enabled(card, profile, parse_flag(value));
  }
} catch (const UsageError& failure) {
  throw UsageError(name + ": " + failure.what());
}

void follow_new_iccid(const Memory& card, euicc::Profile& profile, const Memory& content) {
  const Bytes iccid = euicc::usual_metadata(content, "").iccid;
  const std::optional<euicc::Profile> holder = euicc::profile_with_iccid(card, iccid);
  if (holder && holder->part != profile.part)
    throw UsageError("another profile has the ICCID " + euicc::iccid_text(iccid));
  profile.metadata.iccid = iccid;
}

}  // namespace

Memory with_changed_profile(Memory card, std::string_view name, Change change, const Warn& warn) {
  euicc::Profile profile = profile_named(card, name);
  const Settings all = change.settings;
  std::erase_if(change.settings, [](const auto& entry) { return is_about_record(entry.first); });

  Memory& content = card.parts.at(profile.part);
  const Bytes iccid_before = euicc::iccid_in(content);
  content = changed(content, change, warn);
  if (euicc::iccid_in(content) != iccid_before) follow_new_iccid(card, profile, content);
  for (const auto& [setting, value] : all) {
    if (is_about_record(setting)) change_record(card, profile, setting, value);
  }
  euicc::put_record(card, profile);
  card.keep_changes();
  return card;
}

}  // namespace softcard
