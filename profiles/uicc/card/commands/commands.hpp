// The handlers. They may answer in the SIM's status words, which the dispatcher translates.
#pragma once

#include "profiles/uicc/card/call.hpp"

namespace softcard::uicc {

// selection.cpp
Response select(const Call& call);
Response status(const Call& call);

// life_cycle.cpp
Response deactivate_file(const Call& call);
Response activate_file(const Call& call);
Response terminate_file(const Call& call);
Response terminate_card(const Call& call);

// session.cpp
Response get_response(const Call& call);
Response manage_channel(const Call& call);
Response terminal_capability(const Call& call);
Response terminal_profile(const Call& call);
Refusal check_toolkit_form(const Call& call);

// data_objects.cpp
Response retrieve_data(const Call& call);
Response set_data(const Call& call);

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
Response get_challenge(const Call& call);

// identity.cpp
Response get_identity(const Call& call);

inline bool has_data(const Call& call) {
  return !call.command.data.empty() ||
         call.tolerates("TS 102 221 10.1.4: a command's data is 1 to 255 bytes");
}

/// T=0: the data if that is just what Le asks for, and else the right length.
inline Response exactly(const Command& command, Bytes data, StatusWord status = sw::ok) {
  return command.le == data.size() ? Response(std::move(data), status)
                                   : sw::wrong_le.with(data.size());
}

}  // namespace softcard::uicc
