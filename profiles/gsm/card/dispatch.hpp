#pragma once

#include "profiles/gsm/card/call.hpp"

namespace softcard::gsm {

inline constexpr std::uint8_t gsm_class = 0xA0;

/// The EF that must be current.
enum class Needs { nothing, transparent, records, linear, cyclic, objects };

/// Its structure, its access condition and its validity.
Refusal check_file(const Call& call, Needs needs, Action action);

std::string_view command_name(const Command& command);

/// The session that follows a reset.
Session start_session(const Memory& memory);

/// That of a script that came over the air.
Session remote_session();

/// FETCH, TERMINAL RESPONSE or ENVELOPE, on a card that has no toolkit.
bool lacks_toolkit_for(const Call& call);

/// Finds the command in the table, makes the checks that its row names, and runs it.
Response dispatch(const Call& call);

}  // namespace softcard::gsm
