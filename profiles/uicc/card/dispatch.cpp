#include "profiles/uicc/card/dispatch.hpp"

#include <utility>

#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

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
  StatusWord failed_write = sw::not_carried_out;  // Table 10.16 has 6581 only for some.
};

template <Response (*handler)(const gsm::Call&)>
Response administrative(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (call.command.data.size() < sizeof(FileId)) return sw::wrong_length;
  return handler(call);
}

template <Response (*handler)(const gsm::Call&)>
Response of_toolkit(const Call& call) {
  const Refusal refusal = check_toolkit_form(call);
  return refusal ? *refusal : handler(call);
}

using enum Data;

// clang-format off
constexpr Row table[] = {  // Table 10.5, and TS 102 222
  {0x00, 0xA4, "SELECT",               in,     select},
  {0x80, 0xF2, "STATUS",               out,    status},
  {0x00, 0xB0, "READ BINARY",          out,    read_binary},
  {0x00, 0xD6, "UPDATE BINARY",        in,     update_binary,                    sw::memory_problem},
  {0x00, 0xB2, "READ RECORD",          out,    read_record},
  {0x00, 0xDC, "UPDATE RECORD",        in,     update_record,                    sw::memory_problem},
  {0x00, 0xA2, "SEARCH RECORD",        in,     search_record},
  {0x80, 0x32, "INCREASE",             in,     increase,                         sw::memory_problem},
  {0x80, 0xCB, "RETRIEVE DATA",        either, retrieve_data},
  {0x80, 0xDB, "SET DATA",             in,     set_data,                         sw::memory_problem},
  {0x00, 0x20, "VERIFY PIN",           in,     verify_pin,                       sw::memory_problem},
  {0x00, 0x24, "CHANGE PIN",           in,     change_pin,                       sw::memory_problem},
  {0x00, 0x26, "DISABLE PIN",          in,     disable_pin,                      sw::memory_problem},
  {0x00, 0x28, "ENABLE PIN",           in,     enable_pin,                       sw::memory_problem},
  {0x00, 0x2C, "UNBLOCK PIN",          in,     unblock_pin,                      sw::memory_problem},
  {0x00, 0x04, "DEACTIVATE FILE",      in,     deactivate_file},
  {0x00, 0x44, "ACTIVATE FILE",        in,     activate_file},
  {0x00, 0x88, "AUTHENTICATE",         in,     authenticate,                     sw::memory_problem},
  {0x00, 0x84, "GET CHALLENGE",        out,    get_challenge},
  {0x80, 0xAA, "TERMINAL CAPABILITY",  in,     terminal_capability},
  {0x80, 0x10, "TERMINAL PROFILE",     in,     terminal_profile},
  {0x80, 0xC2, "ENVELOPE",             in,     of_toolkit<gsm::toolkit::envelope>, sw::memory_problem},
  {0x80, 0x12, "FETCH",                out,    of_toolkit<gsm::toolkit::fetch>},
  {0x80, 0x14, "TERMINAL RESPONSE",    in,     of_toolkit<gsm::toolkit::terminal_response>},
  {0x80, 0x78, "GET IDENTITY",         out,    get_identity},
  {0x00, 0x70, "MANAGE CHANNEL",       out,    manage_channel},
  {0x00, 0xC0, "GET RESPONSE",         out,    get_response},
  {0x00, 0xE0, "CREATE FILE",          in,     administrative<gsm::create_file>, sw::memory_problem},
  {0x00, 0xE4, "DELETE FILE",          in,     administrative<gsm::delete_file>, sw::memory_problem},
  {0x80, 0xD4, "RESIZE FILE",          in,     administrative<gsm::resize_file>, sw::memory_problem},
  {0x00, 0xE6, "TERMINATE DF",         in,     terminate_file,                   sw::memory_problem},
  {0x00, 0xE8, "TERMINATE EF",         in,     terminate_file,                   sw::memory_problem},
  {0x00, 0xFE, "TERMINATE CARD USAGE", in,     terminate_card,                   sw::memory_problem},
};
// clang-format on

const Row* find_row(const Command& command) {
  const Row* row = std::ranges::find(table, command.ins, &Row::ins);
  return row != std::end(table) ? row : nullptr;
}

/// Physical cards also take GET RESPONSE in the class of the command before it, as pySim sends it.
bool has_class(const Row& row, const Call& call) {
  const std::uint8_t cla = call.command.cla;
  return row.cla == (cla & 0x80) || (row.handler == get_response && cla == call.card.waiting_class);
}

bool has_form(const Row& row, const Command& command) {
  if (command.malformed || command.extended) return false;
  if (row.data == either) return true;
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
    return row.data != in ? sw::wrong_le.with(status.value) : group;
  return status;
}

// 7.4.2.1 and 11.3.0
StatusWord reminding(const Call& call, StatusWord status) {
  const bool is_unfinished = status == sw::more_available || status == sw::more_expected;
  return is_unfinished && gsm::toolkit::waiting_size(call) != 0
             ? StatusWord{static_cast<std::uint16_t>(status.value + 1)}
             : gsm::toolkit::with_reminder(call, status);
}

/// A short file id resets the pointers, but a command that fails leaves them (8.2.2.2, 11.3.0).
Response run(const Row& row, const Call& call) {
  if (row.handler == manage_channel || (call.selection.record == 0 && !call.channel.transfer))
    return row.handler(call);
  const Channel before = call.channel;
  Response response = row.handler(call);
  if (response.status.is_error() && call.selection.ef == before.selection.ef) call.channel = before;
  return response;
}

}  // namespace

std::optional<ClassByte> ClassByte::parse(std::uint8_t cla) {
  if (cla == gsm::gsm_class) return ClassByte();
  if ((cla & 0x70) == 0) return ClassByte{cla & 0x03U, (cla & 0x0C) != 0};
  if ((cla & 0x50) == 0x40) return ClassByte{4 + (cla & 0x0FU), (cla & 0x20) != 0};
  return std::nullopt;
}

std::string_view command_name(const Command& command) {
  if (command.cla == gsm::gsm_class) return gsm::command_name(command);
  const Row* row = find_row(command);
  return row != nullptr ? row->name : "";
}

StatusWord write_failure(const Command& command) {
  if (command.cla == gsm::gsm_class) return gsm::sw::memory_problem;
  const Row* row = find_row(command);
  return row != nullptr ? row->failed_write : sw::not_carried_out;
}

Response dispatch(const Call& call) {
  const Row* row = gsm::lacks_toolkit_for(call) ? nullptr : find_row(call.command);
  if (row == nullptr || row->handler != get_response || !has_class(*row, call)) {
    call.session.waiting.clear();
    call.card.waiting_status = sw::ok;
  }
  if (row == nullptr) return sw::unknown_instruction;
  if (!has_class(*row, call)) return sw::unknown_class;
  if (!has_form(*row, call.command)) return sw::wrong_length;

  // In T=0, a header without P3 arrives with P3 = 00.
  Command command = call.command;
  if (row->data != in && command.is_bare()) command.le = 256;
  call.session.kindness = {};
  Response response = run(*row, call.as(command));
  response.status = reminding(call, translated(response.status, *row));
  response.kindness = call.session.kindness;
  return response;
}

}  // namespace softcard::uicc
