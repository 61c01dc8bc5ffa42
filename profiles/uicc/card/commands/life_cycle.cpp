#include "profiles/uicc/card/addressing.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

Response set_current_active(const Call& call, bool active) {
  if (!call.selection.ef) return sw::no_ef_selected;
  const Refusal refusal =
      call.check_access(active ? gsm::Action::rehabilitate : gsm::Action::invalidate);
  if (refusal) return refusal == gsm::sw::access_denied ? *refusal : sw::not_now;
  if (!active && !call.ef().active &&
      !call.tolerates(
          "TS 102 221 11.1.14.1: a deactivated file can only be selected and activated"))
    return sw::file_deactivated;
  call.edit_ef().active = active;
  return sw::ok;
}

/// The EF that the data names becomes current only if the command succeeds.
Response set_active(const Call& call, bool active) {
  const Command& command = call.command;
  if (command.p2 != 0 || (command.p1 != by::id && command.p1 < by::absolute_path))
    return sw::wrong_p1_p2;
  if (command.p1 == by::id && command.data.empty()) return set_current_active(call, active);
  const auto [path, refusal] = addressed_file(call);
  if (refusal) return *refusal;
  if (call.memory.file(path).is_directory()) return sw::file_not_found;
  const Channel before = call.channel;
  call.make_current(path);
  Response response = set_current_active(call, active);
  if (response.status != sw::ok) call.channel = before;
  return response;
}

Refusal check_termination(const Call& call, const Path& path) {
  const Operation operation{access_mode::terminate, {0, call.command.ins}};
  return call.check_administration({condition_for(call.memory, path, operation)});
}

}  // namespace

// 11.1.14
Response deactivate_file(const Call& call) {
  return set_active(call, false);
}

// 11.1.15
Response activate_file(const Call& call) {
  return set_active(call, true);
}

// TS 102 222 6.7 and 6.8, of the current file. pySim names one by its id.
Response terminate_file(const Call& call) {
  constexpr std::uint8_t terminate_df = 0xE6;
  const Command& command = call.command;
  const bool of_directory = command.ins == terminate_df;
  if (command.p1p2() != 0) return sw::wrong_parameters;
  if (!command.data.empty() && command.data.size() != sizeof(FileId)) return sw::wrong_length;
  if (command.data.empty() && !of_directory && !call.selection.ef) return sw::no_ef_selected;
  const Path& directory = call.selection.directory;
  const auto [path, refusal] =
      command.data.empty()
          ? Addressed{of_directory ? directory : directory.child(call.selection.id)}
          : addressed_file(call);
  if (refusal) return *refusal;
  if (call.memory.file(path).is_directory() != of_directory) return sw::wrong_structure;
  if (const Refusal denied = check_termination(call, path)) return *denied;
  if (path.is_root()) return sw::not_now;
  const Path root = call.memory.resolved(path);
  for (const auto& [place, file] : call.memory.files) {
    if (!root.contains(place)) continue;
    File& ended = call.memory.files.edit(place);
    ended.active = false;
    ended.attributes[attribute::terminated] = {};
    ended.attributes.erase(link_attribute);
  }
  if (!command.data.empty()) call.make_current(path);
  return sw::ok;
}

// TS 102 222 6.9
Response terminate_card(const Call& call) {
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (!call.command.data.empty()) return sw::wrong_length;
  if (const Refusal refusal = check_termination(call, Path())) return *refusal;
  call.memory.values.put(terminated_value, {});
  return sw::ok;
}

}  // namespace softcard::uicc
