// The rules of the exchange (6.2 to 6.8), which are the same in classes A0 and 80.
#pragma once

#include "card-core/tlv.hpp"
#include "profiles/telecom/card/call.hpp"

namespace softcard::telecom::toolkit {

/// The bits of the terminal's profile (5.2), counted from 0.
enum class Facility {
  error_with_data = 4,
  call_control = 9,
  refresh = 23,
  send_sms = 25,
  set_up_menu = 29,
  refresh_for_profile_change = 269,
};

bool terminal_has(const Session& session, Facility facility);

/// A card without a menu, keys for OTA or a test's command lacks the next three commands.
bool lacks_command(const Call& call);

Response fetch(const Call& call);
Response terminal_response(const Call& call);
Response envelope(const Call& call);

/// Starts the toolkit anew, with the menu.
Response terminal_profile(const Call& call);

/// Whether this TERMINAL RESPONSE is a whole one, and is about the command that was sent.
bool answers(const TlvList& response, ByteView sent);

/// Whether the terminal has fetched a command that it has yet to answer, or is in a menu.
bool is_busy(const Session& session);

void queue(const Call& call, Bytes command);

/// Gives the size of the command that waits to be fetched, or 0.
std::size_t waiting_size(const Call& call);

/// Gives 91xx in place of 9000 while a command waits.
StatusWord with_reminder(const Call& call, StatusWord status);

/// Follows a change from outside, which may have given the card another menu.
void follow_change(const Memory& before, const Memory& memory, Session& session);

}  // namespace softcard::telecom::toolkit
