#include "profiles/uicc/card/card_rules.hpp"

#include "profiles/uicc/card/access.hpp"
#include "profiles/uicc/card/access_domain.hpp"
#include "profiles/uicc/card/card.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/new_file.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

using telecom::Administration;

Refusal check_creation(const Call& call, const Path& directory, std::uint8_t mode) {
  if (is_terminated(call.memory.file(directory))) return sw::security_status_not_satisfied;
  return check_administrative_right(call, condition_for_call(call, directory, mode));
}

/// A file's own rule for its deletion comes before that of its directory.
std::optional<Condition> condition_for_deletion(const Call& call, const Path& path) {
  if (auto own = condition_for_call(call, path, access_mode::delete_self)) return own;
  return condition_for_call(call, path.parent(), access_mode::delete_child);
}

Refusal check_change(const Call& call, const Context& context, const Path& root,
                     const std::optional<Condition>& condition) {
  if (const Refusal refusal = check_administrative_right(call, condition)) return refusal;
  for (const auto& [path, file] : call.memory.files) {
    if (!root.contains(path)) continue;
    if (const Refusal refusal = check_sharing(call, context, path)) return refusal;
  }
  return std::nullopt;
}

}  // namespace

bool UiccRules::may_select(const Call& call, const Path& path) const {
  return !check_selection(call, context_, path).has_value();
}

void UiccRules::after_selection(const Call& call) const {
  // By 11.1.1.1 even a cyclic file has no current record now.
  if (call.command.cla != telecom::gsm_class) call.selection.record = 0;
  context_.channel.transfer.reset();
}

Refusal UiccRules::check_access(const Call& call, en726::Action action) const {
  if (!may_access(call, action)) return call.refuse(telecom::Reason::access_denied);
  if (is_terminated(call.ef())) return call.refuse(telecom::Reason::file_invalidated);
  return std::nullopt;
}

Bytes UiccRules::access_conditions(const Memory& memory, const Path& path) const {
  return levels_of(memory, path);
}

Refusal UiccRules::check_administration(const Call& call, Administration task,
                                        const Path& path) const {
  switch (task) {
    case Administration::create_ef: return check_creation(call, path, access_mode::create_ef);
    case Administration::create_df: return check_creation(call, path, access_mode::create_df);
    case Administration::remove:
      return check_change(call, context_, path, condition_for_deletion(call, path));
    case Administration::resize:
      return check_change(call, context_, path, condition_for_call(call, path, access_mode::none));
  }
  return sw::technical_problem;
}

Refusal UiccRules::check_size(const Call& call, const File& file, std::size_t size) const {
  if (file.structure == Structure::ber_tlv && size < DataObjects(file.content).size())
    return sw::not_enough_memory;
  return check_record_limits(call, file, size);
}

Refusal UiccRules::complete_new_file(const Call& call, File& file, const Path& path,
                                     const telecom::Fcp& fcp) const {
  return uicc::complete_new_file(call, file, path, fcp);
}

telecom::RemoteCard UiccRules::remote_card(const Call& call,
                                           const telecom::RemoteAccess& access) const {
  Channel start;
  const Path application{access.application.value_or(path::usim.id())};
  const File* adf = call.memory.files.find(application);
  if (access.scope == telecom::RemoteScope::application && adf != nullptr && is_application(*adf))
    start = {.selection = {.directory = application}, .application = application};
  Session session{.common = telecom::remote_session(), .channels = {start}, .remote = access};
  return [chip = call.chip, session, access](const Command& command) mutable {
    const Path directory = session.channels[0].value_or(Channel()).selection.directory;
    session.common.access_domain = domain_for(access, command, directory);
    return execute(command, chip, session);
  };
}

// A terminal knows its application as 7FFF, and does not read the SIM's files beside it.
std::optional<Bytes> UiccRules::path_for_terminal(const Call& call, const Path& path) const {
  const bool uses_sim = call.command.cla == telecom::gsm_class;
  if (uses_sim && application_around(call.memory, path)) return std::nullopt;
  if (!uses_sim && telecom::path::df_gsm.contains(path)) return std::nullopt;
  Bytes ids = path.all_ids();
  const Path application = context_.channel.application.value_or(path::usim);
  if (application.contains(path)) {
    const Bytes alias = from_number(current_application_id, sizeof(FileId));
    std::ranges::copy(alias, ids.begin() + sizeof(FileId));
  }
  return ids;
}

std::optional<Bytes> UiccRules::gsm_answer(const Memory& memory, ByteView rand) const {
  const std::optional<Credentials> credentials = credentials_of_sim(memory);
  if (!credentials) return std::nullopt;
  return credentials->gsm_answer(rand);
}

}  // namespace softcard::uicc
