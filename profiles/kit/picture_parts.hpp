// What the families' pictures are made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "card-core/memory.hpp"
#include "profiles/kit/picture.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// Most cards go through these stages.
namespace plain_stage {
inline constexpr const char* blank = "blank";
inline constexpr const char* in_use = "in use";
inline constexpr const char* blocked = "blocked";
inline constexpr const char* blocked_for_good = "blocked for good";
}  // namespace plain_stage

/// Shows the codes and the applications, which does for a new family.
Picture draw_any_card(const CardView& view, const Memory& memory);

/// Adds nothing if there are no items.
void add_group(Picture& picture, std::string title, std::vector<Picture::Item> items);

void add_applications(Picture& picture, const CardView& view);

/// Shows whether the code is asked for, switched off or blocked, and its tries.
Picture::Item code_item(const CodeView& code);
Picture::Item code_item(std::string label, const SecretCode& code);

/// Shows a code that is kept for emergencies, and so is not asked for in daily use.
Picture::Item spare_code_item(const CodeView& code);
Picture::Item spare_code_item(std::string label, const SecretCode& code);

/// An audience sees a spare code only once somebody has got it wrong.
bool has_lost_tries(const Picture::Item& code);

/// Gives the label as it is for the first of its kind, and then "Key 2" and so on.
std::string numbered_label(const std::string& label, const std::vector<Picture::Item>& earlier);

/// Puts a space after every four characters, as numbers are printed on plastic.
std::string in_fours(std::string_view number);

/// Gives the value of the first fact with this label, or else nothing.
std::string fact_named(const Facts& facts, std::string_view label);

}  // namespace softcard
