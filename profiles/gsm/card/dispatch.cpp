#include "profiles/gsm/card/dispatch.hpp"

#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"

namespace softcard::gsm {
namespace {

constexpr std::uint8_t vendor_class = 0x80;

/// Which way P3 counts. `both` takes data and announces an answer, so a reader may add an Le.
enum class Data { in, out, both, none };

constexpr int any = -1;

struct Row {
  std::uint8_t cla;
  std::uint8_t ins;
  const char* name;
  Phase since;
  int p1p2;
  Data data;
  int length;
  Response (*handler)(const Call&);
  Needs needs = Needs::nothing;
  Action action = Action::read;
};

Response acknowledge(const Call& /*call*/) {
  return sw::ok;
}

using enum Phase;
using enum Data;
using enum Needs;

// clang-format off
constexpr Row table[] = {
  // class       INS   name                 since P1P2    data      P3   handler            current EF   access
  {gsm_class,    0xA4, "SELECT",            one,  0,      both,     2,   select},
  {gsm_class,    0xF2, "STATUS",            one,  0,      out,      any, status},
  {gsm_class,    0xB0, "READ BINARY",       one,  any,    out,      any, read_binary,       transparent, Action::read},
  {gsm_class,    0xD6, "UPDATE BINARY",     one,  any,    in,       any, update_binary,     transparent, Action::update},
  {gsm_class,    0xB2, "READ RECORD",       one,  any,    out,      any, read_record,       records,     Action::read},
  {gsm_class,    0xDC, "UPDATE RECORD",     one,  any,    in,       any, update_record,     records,     Action::update},
  {gsm_class,    0xA2, "SEEK",              one,  any,    both,     any, seek,              linear,      Action::read},
  {gsm_class,    0x32, "INCREASE",          two,  0,      both,     3,   increase,          cyclic,      Action::increase},
  {gsm_class,    0x20, "VERIFY CHV",        one,  any,    in,       8,   verify_chv},
  {gsm_class,    0x24, "CHANGE CHV",        one,  any,    in,       16,  change_chv},
  {gsm_class,    0x26, "DISABLE CHV",       one,  any,    in,       8,   disable_chv},
  {gsm_class,    0x28, "ENABLE CHV",        one,  any,    in,       8,   enable_chv},
  {gsm_class,    0x2C, "UNBLOCK CHV",       one,  any,    in,       16,  unblock_chv},
  {gsm_class,    0x04, "INVALIDATE",        two,  0,      in,       any, invalidate},
  {gsm_class,    0x44, "REHABILITATE",      two,  0,      in,       any, rehabilitate},
  {gsm_class,    0x88, "RUN GSM ALGORITHM", one,  0,      both,     16,  run_gsm_algorithm},
  {gsm_class,    0xFA, "SLEEP",             one,  0,      none,     any, acknowledge},
  {gsm_class,    0xC0, "GET RESPONSE",      one,  0,      out,      any, get_response},
  {gsm_class,    0x10, "TERMINAL PROFILE",  two,  0,      in,       any, toolkit::terminal_profile},
  {gsm_class,    0x12, "FETCH",             two,  0,      out,      any, toolkit::fetch},
  {gsm_class,    0x14, "TERMINAL RESPONSE", two,  0,      in,       any, toolkit::terminal_response},
  {gsm_class,    0xC2, "ENVELOPE",          two,  0,      both,     any, toolkit::envelope},
  {gsm_class,    0xE0, "CREATE FILE",       two,  0,      in,       any, create_file},
  {gsm_class,    0xE4, "DELETE FILE",       two,  0,      in,       2,   delete_file},
  {gsm_class,    0xD4, "RESIZE FILE",       two,  0,      in,       any, resize_file},
  {vendor_class, 0xD4, "RESIZE FILE",       two,  0,      in,       any, resize_file},
  {vendor_class, 0xD4, "WRITE KI",          two,  0x0200, in,       16,  write_ki},
  {vendor_class, 0xF2, "STATUS",            two,  0,      out,      any, status},
};
// clang-format on

/// The row with the command's P1 and P2 or, failing that, with its instruction.
const Row* find_row(const Command& command, Phase phase) {
  const Row* found = nullptr;
  for (const Row& row : table) {
    if (row.cla != command.cla || row.ins != command.ins || row.since > phase) continue;
    if (found == nullptr || row.p1p2 == command.p1p2()) found = &row;
  }
  return found;
}

Refusal check_form(const Row& row, const Command& command) {
  if (row.p1p2 != any && row.p1p2 != command.p1p2()) return sw::wrong_parameters;
  const StatusWord wrong_length = sw::wrong_length.with(row.length == any ? 0 : row.length);
  if (command.malformed || command.extended) return wrong_length;
  bool fits = true;
  switch (row.data) {
    case in:
      if (command.le && !command.data.empty()) return wrong_length;
      [[fallthrough]];
    case both:
      fits = row.length == any ? !command.data.empty() || command.is_bare()
                               : std::ssize(command.data) == row.length;
      break;
    case out: fits = command.data.empty() && command.le.has_value(); break;
    case none: fits = command.is_bare(); break;
  }
  return fits ? Refusal() : wrong_length;
}

bool suits(const File& file, Needs needs) {
  switch (needs) {
    case transparent: return file.structure == Structure::transparent;
    case linear: return file.structure == Structure::linear_fixed;
    case objects: return file.structure == Structure::ber_tlv;
    case cyclic: return file.structure == Structure::cyclic && file.record_count() > 0;
    default: return file.record_count() > 0;
  }
}

}  // namespace

Refusal check_file(const Call& call, Needs needs, Action action) {
  if (needs == nothing) return std::nullopt;
  if (!call.selection.ef) return sw::no_ef_selected;
  for (const Path& damaged : call.memory.damaged) {
    if (damaged.contains(call.ef_path())) return sw::memory_problem;
  }
  const File& file = call.ef();
  if (!suits(file, needs)) return sw::wrong_file_type;
  if (const Refusal refusal = call.check_access(action)) return refusal;
  const bool exempt =
      action != Action::increase && file.attributes.contains(en726::usable_when_inactive);
  if (!file.active && !exempt) return sw::contradicts_invalidation;
  return std::nullopt;
}

std::string_view command_name(const Command& command) {
  const Row* row = find_row(command, Phase::two);
  return row != nullptr ? row->name : "";
}

Session start_session(const Memory& memory) {
  return {.waiting = directory_header(memory, Path())};
}

Session remote_session() {
  return {.rights = en726::Rights().set(), .dialling_checked = true};
}

bool lacks_toolkit_for(const Call& call) {
  const std::uint8_t instruction = call.command.ins;
  return (instruction == 0x12 || instruction == 0x14 || instruction == 0xC2) &&
         !toolkit::is_on(call);
}

Response dispatch(const Call& call) {
  const Row* row = lacks_toolkit_for(call) ? nullptr : find_row(call.command, call.phase());
  const bool foreign = call.command.cla != gsm_class;
  if (!foreign && (row == nullptr || row->handler != get_response)) call.session.waiting.clear();
  if (row == nullptr) return foreign ? sw::unknown_class : sw::unknown_instruction;
  if (const Refusal refusal = check_form(*row, call.command)) return *refusal;
  if (foreign) call.session.waiting.clear();  // Only now is it known to be meant for the SIM.
  if (const Refusal refusal = check_file(call, row->needs, row->action)) return *refusal;
  call.session.kindness = {};
  Response response = row->handler(call);
  if (row->handler != acknowledge) response.status = toolkit::with_reminder(call, response.status);
  response.kindness = call.session.kindness;
  return response;
}

}  // namespace softcard::gsm
