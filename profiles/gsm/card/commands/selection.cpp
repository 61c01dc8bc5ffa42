
#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/restricted_dialling.hpp"

namespace softcard::gsm {
namespace {

Response set_active(const Call& call, Action action, bool active) {
  if (!call.selection.ef) return sw::no_ef_selected;
  if (const Refusal refusal = call.check_access(action)) return *refusal;
  if (call.ef().active == active) return sw::contradicts_invalidation;
  if (active && !may_rehabilitate(call)) return sw::access_denied;
  call.edit_ef().active = active;
  return sw::ok;
}

/// pySim names the file, which becomes current if the command succeeds.
Response set_named_file_active(const Call& call, Action action, bool active) {
  const ByteView id = call.command.data;
  if (id.empty()) return set_active(call, action, active);
  if (id.size() != sizeof(FileId) ||
      !call.tolerates("TS 51.011 9.2.14 and 9.2.15: the command has no data"))
    return sw::wrong_length;
  const auto named = call.selectable(word(id[0], id[1]));
  if (!named || call.check_selection(*named)) return sw::not_found;
  if (call.memory.files.at(*named).is_directory()) return sw::wrong_file_type;
  const Selection before = call.selection;
  call.make_current(*named);
  Response response = set_active(call, action, active);
  if (response.status != sw::ok) call.selection = before;
  return response;
}

}  // namespace

// 8.1
Response select(const Call& call) {
  const ByteView id = call.command.data;
  const auto path = call.selectable(word(id[0], id[1]));
  if (!path || call.check_selection(*path)) return sw::not_found;
  call.make_current(*path);
  return call.announce(call.selection.ef ? file_header(call.memory, *path, call.conditions(*path))
                                         : directory_header(call.memory, *path));
}

// 8.2
Response status(const Call& call) {
  Bytes header = directory_header(call.memory, call.selection.directory);
  // pySim asks in class 80, and means by P3 = 00 as much as there is.
  if (call.command.cla == 0x80) {
    if (!call.tolerates("TS 51.011 9.1: the class is A0")) return sw::unknown_class;
    if (call.command.le == 256U) return header;
  }
  return en726::first_bytes(call.command, std::move(header));
}

// 9.2.18
Response get_response(const Call& call) {
  return en726::get_response(call.command, call.session.waiting);
}

// 8.14
Response invalidate(const Call& call) {
  return set_named_file_active(call, Action::invalidate, false);
}

// 8.15
Response rehabilitate(const Call& call) {
  return set_named_file_active(call, Action::rehabilitate, true);
}

}  // namespace softcard::gsm
