// How the terminal learns of a switch: by REFRESH (3.2.1, TS 102 223 6.4.7). It is the chip's own
// proactive command, and goes before those of the profile.
#pragma once

#include "profiles/euicc/card/session.hpp"

namespace softcard::euicc {

void ask_for_refresh(Session& session);

/// Whether the command is the FETCH or the TERMINAL RESPONSE of a REFRESH that is under way.
bool is_about_refresh(const Command& command, const Session& session);

/// Answers such a command as under T=0. A response ends the switch, one way or the other.
Response go_on_with_refresh(const Command& command, Memory& chip, Session& session);

/// Gives 91xx in place of 9000 while a REFRESH waits.
StatusWord with_refresh_reminder(const Session& session, StatusWord status);

}  // namespace softcard::euicc
