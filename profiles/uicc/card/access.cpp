#include "profiles/uicc/card/access.hpp"

#include "profiles/telecom/card/levels.hpp"
#include "profiles/uicc/card/access_domain.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

/// Gives the class that the rules know a command by, whichever class and channel it came in.
std::uint8_t class_in_rules(std::uint8_t instruction) {
  switch (instruction) {
    case ins::increase:
    case ins::retrieve_data:
    case ins::set_data:
    case ins::resize_file: return telecom::uicc_class;
    default: return 0;
  }
}

bool meets(const Call& call, const Condition& condition) {
  if (const auto domain = call.session.access_domain) return domain_meets(*domain, condition);
  return condition.is_met([&](std::uint8_t key) { return has_key(call, key); });
}

bool is_administrator(const Call& call) {
  if (call.session.access_domain) return meets(call, Condition::by_key(key_reference::adm1));
  return call.fulfils(telecom::administrator(call.memory));
}

bool has_selected(const Channel& channel, const Path& path) {
  return channel.selection.ef == path || channel.selection.directory == path ||
         channel.application == path;
}

bool is_kept_by_other_channel(const Memory& memory, const Context& context, const Path& path) {
  if (!memory.file(path).attributes.contains(attribute::unshareable)) return false;
  return std::ranges::any_of(context.other_channels(),
                             [&](const Channel* other) { return has_selected(*other, path); });
}

}  // namespace

Refusal check_sharing(const Call& call, const Context& context, const Path& path) {
  const Memory& memory = call.memory;
  const Path real = memory.resolved(path);
  const bool is_ef = !memory.file(real).is_directory();
  const bool file_is_kept = is_kept_by_other_channel(memory, context, real);
  const bool directory_is_kept = is_ef && is_kept_by_other_channel(memory, context, path.parent());
  if (!file_is_kept && !directory_is_kept) return std::nullopt;
  if (call.tolerates("TS 102 221 8.8: a file that is not shareable serves one channel"))
    return std::nullopt;
  return sw::conditions_of_use_not_satisfied;
}

Refusal check_selection(const Call& call, const Context& context, const Path& path) {
  const std::optional<Path> application = application_around(call.memory, path);
  if (!application) return check_sharing(call, context, path);
  if (const std::optional<telecom::RemoteAccess>& remote = context.session.remote) {
    const bool is_another = remote->application && remote->application != application->id();
    if (remote->scope == telecom::RemoteScope::application && !is_another) return std::nullopt;
    return sw::file_not_found;
  }
  // Personalization is in class A0, which has no selection by AID.
  const bool personalizes = call.command.cla == telecom::gsm_class && is_administrator(call);
  if (!personalizes && application != active_application(call, context) &&
      !call.tolerates("TS 102 221 8.4.1: only the active application is reached by file id"))
    return sw::file_not_found;
  return check_sharing(call, context, path);
}

std::optional<Condition> condition_for_call(const Call& call, const Path& path, std::uint8_t mode) {
  const Command& command = call.command;
  const Operation operation{
      .mode = mode, .header = {class_in_rules(command.ins), command.ins, command.p1, command.p2}};
  return condition_for(call.memory, path, operation);
}

bool may_access(const Call& call, en726::Action action) {
  const std::uint8_t mode = telecom::operation_of(action).mode;
  const std::optional<Condition> condition = condition_for_call(call, call.selection.name(), mode);
  return condition && meets(call, *condition);
}

Refusal check_administrative_right(const Call& call, const std::optional<Condition>& condition) {
  if (condition && meets(call, *condition)) return std::nullopt;
  if (!condition && is_administrator(call) &&
      call.tolerates("TS 102 221 9.2.2: what no access rule names is never allowed"))
    return std::nullopt;
  return sw::security_status_not_satisfied;
}

Refusal check_record_limits(const Call& call, const File& file, std::size_t size) {
  constexpr std::size_t most = 254;
  if (!file.has_records()) return std::nullopt;
  const bool has_too_many = size / file.record_length > most;
  const bool are_too_long = file.structure == Structure::cyclic && file.record_length > most;
  if (!has_too_many && !are_too_long) return std::nullopt;
  if (call.tolerates("TS 102 221 8.2.2: at most 254 records, of 254 bytes if they are cyclic"))
    return std::nullopt;
  return sw::incorrect_data;
}

}  // namespace softcard::uicc
