#include "profiles/catalog/profiles/profile_comparison.hpp"

#include "card-core/text/values.hpp"
#include "profiles/euicc/host/profile_fields.hpp"

namespace softcard {
namespace {

std::string presence_text(const Memory& card, const euicc::Profile& profile) {
  return profile.metadata.name + (euicc::is_enabled(card, profile) ? ", enabled" : ", disabled");
}

std::optional<std::string> unless_empty(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

std::string title_of(const euicc::Profile& profile) {
  return "profile " + euicc::iccid_text(profile.metadata.iccid);
}

std::vector<Difference> compare_pair(const Memory& before, const euicc::Profile& earlier,
                                     const Memory& after, const euicc::Profile& later) {
  std::vector<Difference> found;
  const auto add = [&](std::string_view name, const std::string& one, const std::string& other) {
    if (one != other)
      found.push_back({.property = std::string(name),
                       .before = unless_empty(one),
                       .after = unless_empty(other)});
  };
  for (const euicc::ProfileField& field : euicc::profile_fields())
    add(field.name, field.read(earlier), field.read(later));
  if (found.empty()) add("record", to_hex(earlier.encode()), to_hex(later.encode()));
  add("isdp", earlier.part, later.part);
  add("enabled", flag_text(euicc::is_enabled(before, earlier)),
      flag_text(euicc::is_enabled(after, later)));
  std::ranges::move(compare_cards(before.parts.at(earlier.part), after.parts.at(later.part)),
                    std::back_inserter(found));
  for (Difference& difference : found) difference.profile = euicc::iccid_text(later.metadata.iccid);
  return found;
}

}  // namespace

std::vector<Difference> compare_profiles(const Memory& before, const Memory& after) {
  std::vector<Difference> found;
  for (const euicc::Profile& earlier : euicc::profiles_in(before)) {
    if (const auto later = euicc::profile_with_iccid(after, earlier.metadata.iccid)) {
      std::ranges::move(compare_pair(before, earlier, after, *later), std::back_inserter(found));
    } else {
      found.push_back({.property = title_of(earlier), .before = presence_text(before, earlier)});
    }
  }
  for (const euicc::Profile& later : euicc::profiles_in(after)) {
    if (!euicc::profile_with_iccid(before, later.metadata.iccid))
      found.push_back({.property = title_of(later), .after = presence_text(after, later)});
  }
  return found;
}

}  // namespace softcard
