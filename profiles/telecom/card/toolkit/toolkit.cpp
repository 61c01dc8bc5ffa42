#include "profiles/telecom/card/toolkit/toolkit.hpp"

#include "card-core/bit_table.hpp"
#include "card-core/en726/status.hpp"
#include "profiles/telecom/card/ota/download.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/telecom/card/toolkit/objects.hpp"
#include "softcard/error.hpp"

namespace softcard::telecom::toolkit {
namespace {

using Source = State::Source;

/// The standards name no status word for a command out of turn.
constexpr StatusWord out_of_turn = sw::technical_problem;

/// Bytes 3 and 4 of the profile list the proactive commands.
bool terminal_is_proactive(const Session& session) {
  const Bytes& profile = session.terminal_profile;
  constexpr std::size_t commands_offset = 2;
  if (profile.size() <= commands_offset) return false;
  return !all_equal(ByteView(profile).subspan(commands_offset), 0);
}

void start_anew(const Memory& memory, Session& session) try {
  session.toolkit = {.reassembly = std::move(session.toolkit.reassembly)};
  if (terminal_has(session, Facility::set_up_menu))
    session.toolkit.next = {menu_command(program_of(memory))};
} catch (const UsageError&) {
  // Only a raw value can hold a menu that was never checked. The card then has none.
}

Bytes step_or_error_text(const Call& call, State& state) {
  try {
    state.source = Source::menu;
    return state.menu_session.command(program_of(call.memory));
  } catch (const UsageError&) {
    state.menu_session = {};
    state.source = Source::card;
    return command(Type::display_text, qualifier::wait_for_user,
                   object(tag::text, encode_text("That entry cannot be used")));
  }
}

void choose_command(const Call& call, State& state) {
  if (state.menu_session.is_under_way()) {
    state.command = step_or_error_text(call, state);
  } else if (!state.next.empty()) {
    state.source = Source::card;
    state.command = std::move(state.next.front());
    state.next.erase(state.next.begin());
  } else if (!call.chip.proactive_queue.commands.empty()) {
    state.source = Source::queue;
    state.command = call.chip.proactive_queue.commands.front();
  }
}

// 7.2
Response select_from_menu(const Call& call, const TlvList& objects) {
  const ByteView item = value_of(objects, tag::item_id);
  if (waiting_size(call) != 0 || call.session.toolkit.is_fetched) return en726::sw::toolkit_busy;
  if (item.size() != 1 || !terminal_is_proactive(call.session)) return sw::technical_problem;
  call.session.toolkit.menu_session.start(program_of(call.memory), item[0]);
  return sw::ok;
}

// A session that the page has restored may be about a command that has left the queue.
void take_from_queue(const Call& call) {
  std::deque<Bytes>& commands = call.chip.proactive_queue.commands;
  if (!commands.empty() && commands.front() == call.session.toolkit.command) commands.pop_front();
}

std::optional<Bytes> program_bytes(const Memory& memory) {
  const Bytes* program = memory.values.find(program_value);
  if (program == nullptr) return std::nullopt;
  return *program;
}

}  // namespace

bool terminal_has(const Session& session, Facility facility) {
  return has_bit(session.terminal_profile, static_cast<std::size_t>(facility));
}

// 6.8.1: the number 00 stands for the last command.
bool answers(const TlvList& response, ByteView sent) {
  const ByteView own = value_of(objects_of(sent), tag::details);
  const ByteView details = value_of(response, tag::details);
  if (value_of(response, tag::result).empty() || details.size() != details_size) return false;
  const bool means_the_last = details[0] == 0;
  if (own.size() != details_size || means_the_last) return true;
  const ByteView number_and_type = own.first(2);
  return starts_with(details, number_and_type);
}

bool is_busy(const Session& session) {
  return session.toolkit.is_fetched || session.toolkit.menu_session.is_under_way();
}

bool lacks_command(const Call& call) {
  const std::uint8_t instruction = call.command.ins;
  if (instruction != ins::fetch && instruction != ins::terminal_response &&
      instruction != ins::envelope)
    return false;
  const State& state = call.session.toolkit;
  const bool has_menu = call.memory.values.find(program_value) != nullptr;
  const bool has_commands =
      call.chip.proactive_queue.was_used || !state.command.empty() || !state.next.empty();
  return !has_menu && !has_commands && !ota::has_keys(call.memory);
}

Response fetch(const Call& call) {
  State& state = call.session.toolkit;
  const std::size_t size = waiting_size(call);
  if (size == 0) return out_of_turn;
  if (call.command.le != size) return call.refuse(Reason::wrong_le, size);
  state.is_fetched = true;
  // 6.4.7: the reset stands for the response.
  const TlvList objects = objects_of(state.command);
  if (state.source == Source::queue && type_in(objects) == Type::refresh &&
      qualifier_in(objects) == qualifier::reset) {
    take_from_queue(call);
    state.source = Source::card;
  }
  return state.command;
}

Response terminal_response(const Call& call) {
  State& state = call.session.toolkit;
  const TlvList response = parse_objects(call.command.data);
  if (!state.is_fetched || !answers(response, state.command)) return out_of_turn;
  if (state.source == Source::menu) state.menu_session.answer(program_of(call.memory), response);
  if (state.source == Source::queue) {
    take_from_queue(call);
    call.chip.proactive_queue.responses.push_back(to_bytes(call.command.data));
  }
  state.command.clear();
  state.is_fetched = false;
  return sw::ok;
}

// Events, call control and the rest need nothing of this card, and 9000 lets a call through.
Response envelope(const Call& call) {
  const TlvList whole = parse_objects(call.command.data);
  if (whole.size() != 1) return sw::technical_problem;
  const auto [kind, content] = *whole.begin();
  const std::optional<TlvList> objects = TlvList::parse(content, TlvForm::one_byte_tags);
  if (!objects) return sw::technical_problem;
  switch (kind) {
    case tag::menu_selection: return select_from_menu(call, *objects);
    case tag::sms_download: return ota::download(call, value_of(*objects, tag::tpdu));
    default: return sw::ok;
  }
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
  return size != 0 ? en726::sw::proactive_command_available.with(size) : status;
}

// A command that the terminal has fetched still gets its response.
void follow_change(const Memory& before, const Memory& memory, Session& session) {
  if (program_bytes(before) == program_bytes(memory)) return;
  const State was = session.toolkit;
  start_anew(memory, session);
  if (!was.is_fetched) return;
  session.toolkit.command = was.command;
  session.toolkit.source = was.source == Source::queue ? Source::queue : Source::card;
  session.toolkit.is_fetched = true;
}

}  // namespace softcard::telecom::toolkit
