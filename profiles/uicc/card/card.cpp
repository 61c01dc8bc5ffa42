#include "profiles/uicc/card/card.hpp"

#include <utility>

#include "card-core/en726/chv.hpp"
#include "card-core/stored_card.hpp"
#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "softcard/error.hpp"

namespace softcard::uicc {
namespace {

/// Which way P3 counts.
enum class Data { in, out, either };

struct Row {
  std::uint8_t cla;
  std::uint8_t ins;
  const char* name;
  Data data;
  Response (*handler)(const Call&);
};

template <Response (*handler)(const gsm::Call&)>
Response administrative(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (call.command.data.size() < sizeof(FileId)) return sw::wrong_length;
  return handler(call);
}

Response acknowledge(const Call& /*call*/) {
  return sw::ok;
}

using enum Data;

// clang-format off
constexpr Row table[] = {  // Table 10.5, and TS 102 222
  {0x00, 0xA4, "SELECT",               in,     select},
  {0x80, 0xF2, "STATUS",               out,    status},
  {0x00, 0xB0, "READ BINARY",          out,    read_binary},
  {0x00, 0xD6, "UPDATE BINARY",        in,     update_binary},
  {0x00, 0xB2, "READ RECORD",          out,    read_record},
  {0x00, 0xDC, "UPDATE RECORD",        in,     update_record},
  {0x00, 0xA2, "SEARCH RECORD",        in,     search_record},
  {0x80, 0x32, "INCREASE",             in,     increase},
  {0x00, 0x20, "VERIFY PIN",           in,     verify_pin},
  {0x00, 0x24, "CHANGE PIN",           in,     change_pin},
  {0x00, 0x26, "DISABLE PIN",          in,     disable_pin},
  {0x00, 0x28, "ENABLE PIN",           in,     enable_pin},
  {0x00, 0x2C, "UNBLOCK PIN",          in,     unblock_pin},
  {0x00, 0x04, "DEACTIVATE FILE",      in,     deactivate_file},
  {0x00, 0x44, "ACTIVATE FILE",        in,     activate_file},
  {0x00, 0x88, "AUTHENTICATE",         in,     authenticate},
  {0x80, 0x10, "TERMINAL PROFILE",     in,     acknowledge},
  {0x80, 0xAA, "TERMINAL CAPABILITY",  in,     acknowledge},
  {0x00, 0x70, "MANAGE CHANNEL",       either, manage_channel},
  {0x00, 0xC0, "GET RESPONSE",         out,    get_response},
  {0x00, 0xE0, "CREATE FILE",          in,     administrative<gsm::create_file>},
  {0x00, 0xE4, "DELETE FILE",          in,     administrative<gsm::delete_file>},
  {0x80, 0xD4, "RESIZE FILE",          in,     administrative<gsm::resize_file>},
  {0x00, 0xE6, "TERMINATE DF",         in,     terminate},
  {0x00, 0xE8, "TERMINATE EF",         in,     terminate},
  {0x00, 0xFE, "TERMINATE CARD USAGE", in,     terminate},
};
// clang-format on

const Row* find_row(const Command& command) {
  const Row* row = std::ranges::find(table, command.ins, &Row::ins);
  return row != std::end(table) ? row : nullptr;
}

bool has_form(const Row& row, const Command& command) {
  if (command.malformed || command.extended) return false;
  return row.data == in ? !command.data.empty() || command.is_bare() : command.data.empty();
}

/// From the SIM's words to those of 10.2.
StatusWord translated(StatusWord status, const Row& row) {
  namespace sim = gsm::sw;
  constexpr std::pair<StatusWord, StatusWord> words[] = {
      {sim::no_ef_selected, sw::no_ef_selected}, {sim::out_of_range, sw::record_not_found},
      {sim::not_found, sw::file_not_found},      {sim::wrong_file_type, sw::wrong_structure},
      {sim::access_denied, sw::access_denied},   {sim::contradicts_invalidation, sw::invalidated},
      {sim::memory_problem, sw::memory_problem}};
  for (const auto& [from, to] : words) {
    if (status == from) return to;
  }
  const StatusWord group{static_cast<std::uint16_t>(status.value & 0xFF00)};
  if (group == sim::response_waiting) return sw::response_waiting.with(status.value);
  if (group == sw::wrong_length && status != group)
    return row.data == out ? sw::wrong_le.with(status.value) : group;
  return status;
}

/// DELETE FILE may have taken what another channel had selected.
void leave_deleted_files(const Memory& memory, Session& session) {
  for (std::optional<Channel>& channel : session.channels) {
    if (!channel) continue;
    if (memory.files.find(channel->selection.file()) == nullptr) channel->selection = {};
    if (memory.files.find(channel->selection.directory) == nullptr) channel->selection = {};
    if (channel->application && memory.files.find(*channel->application) == nullptr)
      channel->application.reset();
  }
}

Response dispatch(const Call& call) {
  const Command& command = call.command;
  const Row* row = find_row(command);
  if (row == nullptr || row->handler != get_response) call.session.waiting.clear();
  if (row == nullptr) return sw::unknown_instruction;
  if (row->cla != (command.cla & 0x80)) return sw::unknown_class;
  if (!has_form(*row, command)) return sw::wrong_length;
  Response response = row->handler(call);
  response.status = translated(response.status, *row);
  return response;
}

class Uicc final : public StoredCard<Session> {
  using StoredCard::StoredCard;

  Session start_session(const Memory& memory) const override {
    return {.sim = gsm::start_session(memory)};
  }

  Response execute(const Command& command, Memory& memory, Session& session) override {
    const bool for_sim = command.cla == gsm::gsm_class;
    if (memory.values.find(terminated_value) != nullptr && command.ins != 0xF2)
      return sw::unknown_instruction;
    if (!for_sim && (command.cla & 0x30) != 0) return sw::unknown_class;
    if (!for_sim && (command.cla & 0x40) != 0) return sw::no_such_channel;
    if (!for_sim && (command.cla & 0x0C) != 0) return sw::no_secure_messaging;
    const std::size_t number = command.cla & 0x03;
    std::optional<Channel>& channel = session.channels[number];
    if (!channel) return sw::no_such_channel;

    if (std::exchange(session.last_channel, number) != number) session.sim.waiting.clear();
    std::swap(session.sim.selection, channel->selection);
    const gsm::Call call{command, memory, session.sim};
    Response response = for_sim ? gsm::dispatch(call) : dispatch({call, session, number});
    if (channel) std::swap(session.sim.selection, channel->selection);
    if (!memory.files.originals().empty()) leave_deleted_files(memory, session);
    return response;
  }

  StatusWord memory_failure(const Command& command, Session& session) const override {
    session.sim.waiting.clear();
    return command.cla == gsm::gsm_class ? gsm::sw::memory_problem : sw::memory_problem;
  }

  Path selected_file(const Session& session, std::uint8_t cla) const override {
    const std::optional<Channel>& channel = session.channels[cla & 0x03];
    return channel ? channel->selection.file() : Path();
  }

  std::vector<std::string> right_names(const Memory& memory,
                                       const Session& session) const override {
    return en726::right_names(memory, session.sim.rights);
  }

  void follow_change(const Memory& before, const Memory& memory, Session& session) const override {
    session.sim.rights = en726::lasting_rights(before, memory, session.sim.rights);
    for (std::optional<Channel>& channel : session.channels) {
      if (!channel) continue;
      channel->selection.keep_within(memory);
      if (channel->application &&
          memory.nearest_directory(*channel->application) != channel->application)
        channel->application.reset();
    }
  }
};

}  // namespace

Channel& Call::channel() const {
  std::optional<Channel>& own = card.channels[channel_number];
  if (!own) throw Error("a command ran on a channel that is closed");
  return *own;
}

std::unique_ptr<LocalCard> make_card(Nvm nvm) {
  return std::make_unique<Uicc>(std::move(nvm));
}

std::string_view command_name(const Command& command) {
  if (command.cla == gsm::gsm_class) return gsm::command_name(command);
  const Row* row = find_row(command);
  return row != nullptr ? row->name : "";
}

}  // namespace softcard::uicc
