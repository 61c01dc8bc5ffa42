// Reaches into an eUICC for one of its profiles. Failures are thrown as Error.
#pragma once

#include <functional>

#include "profiles/euicc/card/profiles.hpp"

namespace softcard {

bool is_euicc(const Memory& card);

/// Takes an ICCID, or the word "enabled".
euicc::Profile profile_named(const Memory& card, std::string_view name);

/// Gives the memory whose files a terminal sees now. On any other card than an eUICC, that is the
/// card's own.
const Memory& active_memory_of(const Memory& card);

/// Gives the card itself or, of an eUICC, the enabled profile. It is for jobs that need a SIM.
const Memory& subscription_of(const Memory& card);
Memory& subscription_of(Memory& card);

/// Gives the profile of this name or, without a name, the card itself.
Memory card_or_profile(Memory card, const std::optional<std::string>& name);

}  // namespace softcard
