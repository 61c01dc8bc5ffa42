// A switch from the enabled profile to another, or to none. Each is one change of the memory.
#pragma once

#include "profiles/euicc/card/profiles.hpp"

namespace softcard::euicc {

/// Enables the profile in this part, or none for an empty name, and makes the notifications.
void switch_profile(Memory& chip, const std::string& part);

/// A switch that has been marked is carried out by the next REFRESH, reset or loss of power.
void mark_switch(Memory& chip, const std::string& part);
bool has_marked_switch(const Memory& chip);

/// These do nothing if no switch is marked.
void finish_marked_switch(Memory& chip);
void drop_marked_switch(Memory& chip);

}  // namespace softcard::euicc
