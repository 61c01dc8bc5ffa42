// The handlers. They may answer in the SIM's status words, which the dispatcher translates.
#pragma once

#include "profiles/uicc/card/call.hpp"

namespace softcard::uicc {

// selection.cpp
Response select(const Call& call);
Response status(const Call& call);
Response get_response(const Call& call);
Response manage_channel(const Call& call);
Response deactivate_file(const Call& call);
Response activate_file(const Call& call);
Response terminate(const Call& call);

/// Selects an EF of the current directory by its short id, unless that is 0.
Refusal select_short_id(const Call& call, unsigned short_id);

// contents.cpp
Response read_binary(const Call& call);
Response update_binary(const Call& call);
Response read_record(const Call& call);
Response update_record(const Call& call);
Response search_record(const Call& call);
Response increase(const Call& call);

// pins.cpp
Response verify_pin(const Call& call);
Response change_pin(const Call& call);
Response disable_pin(const Call& call);
Response enable_pin(const Call& call);
Response unblock_pin(const Call& call);

// authentication.cpp
Response authenticate(const Call& call);

}  // namespace softcard::uicc
