#pragma once

#include "profiles/gsm/call.hpp"

namespace softcard::gsm {

/// The session that follows a reset.
Session start_session(const Memory& memory);

/// Finds the command in the table, makes the checks that its row names, and runs it.
Response dispatch(const Call& call);

}  // namespace softcard::gsm
