#include "profiles/euicc/card/refresh.hpp"

#include "card-core/en726/status.hpp"
#include "profiles/euicc/card/switching.hpp"
#include "profiles/telecom/card/toolkit/objects.hpp"
#include "profiles/telecom/card/toolkit/toolkit.hpp"

namespace softcard::euicc {
namespace {

namespace toolkit = telecom::toolkit;

Bytes proactive_command(const Refresh& refresh) {
  return toolkit::command(toolkit::Type::refresh, refresh.qualifier, {});
}

Response fetch_refresh(const Command& command, Refresh& refresh) {
  Bytes proactive = proactive_command(refresh);
  const StatusWord wrong_le = command.cla == telecom::gsm_class ? sw::wrong_length : sw::wrong_le;
  if (command.le != proactive.size()) return wrong_le.with(proactive.size());
  refresh.is_fetched = true;
  return proactive;
}

/// A tool that has announced no REFRESH answers every proactive command alike, and means nothing
/// by it.
bool refuses_refresh(const TlvList& response, const Session& session) {
  const std::uint8_t result = toolkit::value_of(response, toolkit::tag::result)[0];
  return result >= toolkit::result::terminal_unable &&
         toolkit::terminal_has(session.profile.common, toolkit::Facility::refresh);
}

void close_channels(uicc::Session& session) {
  session.channels = {uicc::Channel()};
}

}  // namespace

void ask_for_refresh(Session& session) {
  const bool needs_no_reset =
      toolkit::terminal_has(session.profile.common, toolkit::Facility::refresh_for_profile_change);
  session.refresh = {.qualifier = needs_no_reset ? toolkit::qualifier::profile_state_change
                                                 : toolkit::qualifier::reset};
}

bool is_about_refresh(const Command& command, const Session& session) {
  if (!session.refresh) return false;
  if (command.cla != telecom::uicc_class && command.cla != telecom::gsm_class) return false;
  return command.ins == (session.refresh->is_fetched ? ins::terminal_response : ins::fetch);
}

Response go_on_with_refresh(const Command& command, Memory& chip, Session& session) {
  const Refresh refresh = session.refresh.value();
  if (command.malformed) return sw::wrong_length;
  if (command.ins == ins::fetch) return fetch_refresh(command, session.refresh.value());

  const TlvList response = toolkit::parse_objects(command.data);
  if (!toolkit::answers(response, proactive_command(refresh))) return sw::technical_problem;
  session.refresh.reset();
  if (refuses_refresh(response, session)) {
    drop_marked_switch(chip);
    return sw::ok;
  }
  finish_marked_switch(chip);
  if (refresh.qualifier == toolkit::qualifier::profile_state_change)
    close_channels(session.profile);
  return sw::ok;
}

StatusWord with_refresh_reminder(const Session& session, StatusWord status) {
  const StatusWord reminder = en726::sw::proactive_command_available;
  const bool has_gone_well = status == sw::ok || status.sw1() == reminder.sw1();
  if (!session.refresh || !has_gone_well) return status;
  if (session.refresh->is_fetched) return sw::ok;
  return reminder.with(proactive_command(*session.refresh).size());
}

}  // namespace softcard::euicc
