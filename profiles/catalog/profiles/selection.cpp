#include "profiles/catalog/profiles/selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/euicc/card/layout.hpp"

namespace softcard {
namespace {

euicc::Profile require_enabled_profile(const Memory& card) {
  std::optional<euicc::Profile> enabled = euicc::enabled_profile(card);
  if (!enabled) throw Error("the eUICC has no profile that is enabled");
  return std::move(*enabled);
}

}  // namespace

bool is_euicc(const Memory& card) {
  const Bytes* family = card.values.find(value_name::family);
  return family != nullptr && to_text(*family) == euicc::family_name;
}

euicc::Profile profile_named(const Memory& card, std::string_view name) {
  if (!is_euicc(card))
    throw UsageError("a " + card.text(value_name::made_from) +
                     " card has no profiles; only an eUICC does");
  if (is_word(name, "enabled")) return require_enabled_profile(card);
  // Some programs print an ICCID with the F that fills it up.
  std::string wanted = canonical(ungrouped(name));
  wanted.erase(wanted.find_last_not_of('f') + 1);
  std::vector<std::string> known;
  for (euicc::Profile& profile : euicc::profiles_in(card)) {
    known.push_back(euicc::iccid_text(profile.metadata.iccid));
    if (canonical(known.back()) == wanted) return std::move(profile);
  }
  if (known.empty()) known.emplace_back("none");
  throw UsageError(fmt::format("the eUICC has no profile with the ICCID '{}'; it has {}",
                               printable(name.substr(0, 60)), fmt::join(known, ", ")));
}

const Memory& active_memory_of(const Memory& card) {
  return is_euicc(card) ? euicc::active_memory_of(card) : card;
}

const Memory& subscription_of(const Memory& card) {
  return is_euicc(card) ? card.parts.at(require_enabled_profile(card).part) : card;
}

Memory& subscription_of(Memory& card) {
  return is_euicc(card) ? card.parts.at(require_enabled_profile(card).part) : card;
}

Memory card_or_profile(Memory card, const std::optional<std::string>& name) {
  if (!name) return card;
  return std::move(card.parts.at(profile_named(card, *name).part));
}

}  // namespace softcard
