// The section `profiles` of an eUICC's description, both ways.
#pragma once

#include "profiles/kit/schema.hpp"

namespace softcard {

Section profiles_section();

/// Gives the section that leads to the card's profiles. It is empty if there are none.
Node describe_profiles(const Memory& card, Secrets secrets);

/// Gives the card without all that this section says.
Memory without_profiles(const Memory& card);

}  // namespace softcard
