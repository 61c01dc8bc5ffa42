#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::euicc {

/// A consumer eUICC. `profiles` is the section that lists its profiles. It comes from outside,
/// because a profile is described by a template of its own.
Family make_family(Section profiles);

// settings.cpp
std::vector<Setting> settings();

// identity_settings.cpp
std::vector<Setting> identity_settings();

// picture.cpp
Picture draw(const CardView& view, const Memory& chip);
Vocabulary vocabulary(const Memory& chip);

// view.cpp
void complete_view(CardView& view, const Memory& chip, Secrets secrets);

/// Says in words what the values hold that no setting gives. Each label is a value's name.
Facts value_facts(const Memory& chip);

}  // namespace softcard::euicc
