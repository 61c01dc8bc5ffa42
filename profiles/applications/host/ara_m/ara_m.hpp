// What the tools know of ARA-M. docs/cards/ara-m.md is the reference.
#pragma once

#include "profiles/applications/card/ara_m/rule.hpp"
#include "profiles/kit/schema.hpp"
#include "profiles/kit/script_writer.hpp"

namespace softcard::applications::ara_m {

/// A description has these words in place of an AID, a hash or filters.
namespace word_for {
inline constexpr const char* any = "any";
inline constexpr const char* default_application = "default";
inline constexpr const char* always = "always";
inline constexpr const char* never = "never";
}  // namespace word_for

/// Gives the setting `ara_m`, and the section `ara_m_rules`.
Setting setting();
Section section();

/// Throws UsageError if the raw values make no sense, or a table has ARA-M's AID.
void check(const Memory& memory);

AccessRuleView view_of(const Rule& rule);

/// Gives nothing for a card without ARA-M.
std::optional<ApplicationView> view_of(const Memory& memory);

/// Gives the setting of a blank on which `personalize` can make this card's rules.
Settings blank_settings(const Memory& target);

/// It leaves ARA-M selected, so it comes last in a script.
void personalize(ScriptWriter& script, const Memory& target);

}  // namespace softcard::applications::ara_m
