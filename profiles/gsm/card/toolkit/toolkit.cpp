#include "profiles/gsm/card/toolkit/toolkit.hpp"

#include "card-core/bit_table.hpp"
#include "profiles/gsm/card/ota/download.hpp"
#include "profiles/gsm/card/ota/keys.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm::toolkit {
namespace {

using Source = State::Source;

constexpr StatusWord command_waiting{0x9100};
constexpr StatusWord busy{0x9300};

/// The standards name no status word for a command out of turn.
constexpr StatusWord out_of_turn = sw::technical_problem;

/// Bytes 3 and 4 of the profile list the proactive commands.
bool terminal_is_proactive(const Session& session) {
  const Bytes& profile = session.terminal_profile;
  return profile.size() > 2 && !all_equal(ByteView(profile).subspan(2), 0);
}

void start_anew(const Memory& memory, Session& session) try {
  session.toolkit = {.reassembly = std::move(session.toolkit.reassembly)};
  if (terminal_has(session, Facility::set_up_menu))
    session.toolkit.next = {menu_command(program_of(memory))};
} catch (const UsageError&) {
  // Only a raw value can hold a menu that was never checked. The card then has none.
}

Bytes step_or_apology(const Call& call, State& state) {
  try {
    state.source = Source::menu;
    return state.walk.command(program_of(call.memory));
  } catch (const UsageError&) {
    state.walk = {};
    state.source = Source::card;
    return command(Type::display_text, qualifier::wait_for_user,
                   object(tag::text, encode_text("That entry cannot be used")));
  }
}

void choose_command(const Call& call, State& state) {
  if (state.walk.is_under_way()) {
    state.command = step_or_apology(call, state);
  } else if (!state.next.empty()) {
    state.source = Source::card;
    state.command = std::move(state.next.front());
    state.next.erase(state.next.begin());
  } else if (!call.chip.mailbox.commands.empty()) {
    state.source = Source::mailbox;
    state.command = call.chip.mailbox.commands.front();
  }
}

/// 6.8.1: the number 00 stands for the last command.
bool answers(const TlvList& response, ByteView sent) {
  const ByteView own = value_of(objects_of(sent), tag::details);
  const ByteView details = value_of(response, tag::details);
  return !value_of(response, tag::result).empty() && details.size() == 3 &&
         (own.size() != 3 || details[0] == 0 || (details[0] == own[0] && details[1] == own[1]));
}

// 7.2
Response select_from_menu(const Call& call, const TlvList& objects) {
  const ByteView item = value_of(objects, tag::item_id);
  if (waiting_size(call) != 0 || call.session.toolkit.is_fetched) return busy;
  if (item.size() != 1 || !terminal_is_proactive(call.session)) return sw::technical_problem;
  call.session.toolkit.walk.start(program_of(call.memory), item[0]);
  return sw::ok;
}

// A session that the page has restored may be about a command that has left the mailbox.
void take_from_mailbox(const Call& call) {
  std::deque<Bytes>& commands = call.chip.mailbox.commands;
  if (!commands.empty() && commands.front() == call.session.toolkit.command) commands.pop_front();
}

}  // namespace

bool terminal_has(const Session& session, Facility facility) {
  return has_bit(session.terminal_profile, static_cast<std::size_t>(facility));
}

bool is_on(const Call& call) {
  const State& state = call.session.toolkit;
  return call.memory.values.find(program_value) != nullptr || ota::has_keys(call.memory) ||
         call.chip.mailbox.was_used || !state.command.empty() || !state.next.empty();
}

Response fetch(const Call& call) {
  State& state = call.session.toolkit;
  const std::size_t size = waiting_size(call);
  if (size == 0) return out_of_turn;
  if (call.command.le != size) return sw::wrong_length.with(size);
  state.is_fetched = true;
  // 6.4.7: the reset stands for the response.
  const TlvList objects = objects_of(state.command);
  if (state.source == Source::mailbox && type_in(objects) == Type::refresh &&
      qualifier_in(objects) == qualifier::reset) {
    take_from_mailbox(call);
    state.source = Source::card;
  }
  return state.command;
}

Response terminal_response(const Call& call) {
  State& state = call.session.toolkit;
  const TlvList response = objects_in(call.command.data);
  if (!state.is_fetched || !answers(response, state.command)) return out_of_turn;
  if (state.source == Source::menu) state.walk.answer(program_of(call.memory), response);
  if (state.source == Source::mailbox) {
    take_from_mailbox(call);
    call.chip.mailbox.responses.push_back(to_bytes(call.command.data));
  }
  state.command.clear();
  state.is_fetched = false;
  return sw::ok;
}

// Events, call control and the rest need nothing of this card, and 9000 lets a call through.
Response envelope(const Call& call) {
  const TlvList whole = objects_in(call.command.data);
  const std::optional<TlvList> objects =
      whole.size() == 1 ? TlvList::parse(whole.begin()->value) : std::nullopt;
  if (!objects) return sw::technical_problem;
  if (whole.begin()->tag == tag::menu_selection) return select_from_menu(call, *objects);
  return whole.begin()->tag == tag::sms_download
             ? ota::download(call, value_of(*objects, tag::tpdu))
             : sw::ok;
}

Response terminal_profile(const Call& call) {
  call.session.terminal_profile = to_bytes(call.command.data);
  start_anew(call.memory, call.session);
  if (call.memory.values.find(program_value) == nullptr) call.session.toolkit.next.clear();
  return sw::ok;
}

void queue(const Call& call, Bytes command) {
  constexpr std::size_t most = 32;
  std::vector<Bytes>& next = call.session.toolkit.next;
  if (next.size() < most && std::ranges::count(next, command) == 0)
    next.push_back(std::move(command));
}

std::size_t waiting_size(const Call& call) {
  State& state = call.session.toolkit;
  if (state.is_fetched || !terminal_is_proactive(call.session)) return 0;
  if (state.command.empty()) choose_command(call, state);
  return state.command.size();
}

StatusWord with_reminder(const Call& call, StatusWord status) {
  const std::size_t size = status == sw::ok ? waiting_size(call) : 0;
  return size != 0 ? command_waiting.with(size) : status;
}

// A command that the terminal has fetched still gets its response.
void follow_change(const Memory& before, const Memory& memory, Session& session) {
  const Bytes* old = before.values.find(program_value);
  const Bytes* now = memory.values.find(program_value);
  if (old == nullptr ? now == nullptr : now != nullptr && *old == *now) return;
  const State was = session.toolkit;
  start_anew(memory, session);
  if (!was.is_fetched) return;
  session.toolkit.command = was.command;
  session.toolkit.source = was.source == Source::mailbox ? Source::mailbox : Source::card;
  session.toolkit.is_fetched = true;
}

}  // namespace softcard::gsm::toolkit
