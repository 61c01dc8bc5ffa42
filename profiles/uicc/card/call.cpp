#include "profiles/uicc/card/call.hpp"

#include "card-core/data_objects.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/uicc/card/card.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/new_file.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

/// The command as the rules know it, whichever class and channel it came in.
Operation operation_of(const Command& command, std::uint8_t mode) {
  constexpr std::array<std::uint8_t, 4> in_class_80{0x32, 0xCB, 0xDB, 0xD4};
  const std::uint8_t cla = std::ranges::count(in_class_80, command.ins) > 0 ? 0x80 : 0;
  return {mode, {cla, command.ins, command.p1, command.p2}};
}

}  // namespace

std::vector<const Channel*> Call::other_channels() const {
  std::vector<const Channel*> others;
  for (const std::optional<Channel>& other : card.channels) {
    if (other && &*other != &channel) others.push_back(&*other);
  }
  return others;
}

const std::optional<Path>& Call::application() const {
  static const std::optional<Path> no_application;
  if (channel.application_came_by_id &&
      !tolerates("TS 102 221 8.5.2: only selection by AID activates an application"))
    return no_application;
  return channel.application;
}

// 8.5.3 and 9.4.4. The applications share PIN2, so its right lasts while any of them is active.
void Call::change_application(std::optional<Path> next) const {
  const bool ends_the_last = channel.application && channel.application != next &&
                             std::ranges::none_of(other_channels(), [](const Channel* other) {
                               return other->application.has_value();
                             });
  if (ends_the_last) session.rights.reset(en726::level::chv2);
  channel.application = std::move(next);
  channel.application_came_by_id = false;
}

Refusal Call::check_sharing(const Path& path) const {
  const Path real = memory.resolved(path);
  const auto is_kept = [&](const Path& wanted) {
    return memory.file(wanted).attributes.contains(attribute::unshareable) &&
           std::ranges::any_of(other_channels(), [&](const Channel* other) {
             return other->selection.ef == wanted || other->selection.directory == wanted ||
                    other->application == wanted;
           });
  };
  const bool kept = is_kept(real) || (!memory.file(real).is_directory() && is_kept(path.parent()));
  return !kept || tolerates("TS 102 221 8.8: a file that is not shareable serves one channel")
             ? Refusal()
             : sw::not_now;
}

Refusal Call::check_administration(
    std::initializer_list<std::optional<Condition>> conditions) const {
  for (const std::optional<Condition>& condition : conditions) {
    if (condition) return meets(*condition) ? Refusal() : sw::access_denied;
  }
  const bool allowed = fulfils(gsm::administrator(memory)) &&
                       tolerates("TS 102 221 9.2.2: what no access rule names is never allowed");
  return allowed ? Refusal() : sw::access_denied;
}

Refusal Call::check_selection(const Path& path) const {
  const std::optional<Path> around = application_around(memory, path);
  if (around && card.remote)
    return card.remote == gsm::RemoteScope::application ? Refusal() : sw::file_not_found;
  // Personalization is in class A0, which has no selection by AID.
  const bool personalizes = command.cla == gsm::gsm_class && fulfils(gsm::administrator(memory));
  if (around && !personalizes && around != application() &&
      !tolerates("TS 102 221 8.4.1: only the active application is reached by file id"))
    return sw::file_not_found;
  return check_sharing(path);
}

void Call::make_current(const Path& path) const {
  gsm::Call::make_current(path);
  if (command.cla != gsm::gsm_class) selection.record = 0;  // 11.1.1.1, even of a cyclic file.
  channel.transfer.reset();
}

Refusal Call::check_access(gsm::Action action) const {
  const Operation operation = operation_of(command, gsm::operation_of(action).mode);
  const auto condition = condition_for(memory, selection.directory.child(selection.id), operation);
  if (!condition || !meets(*condition)) return gsm::sw::access_denied;
  return ef().attributes.contains(attribute::terminated)
             ? Refusal(gsm::sw::contradicts_invalidation)
             : std::nullopt;
}

Bytes Call::conditions(const Path& path) const {
  return levels_of(memory, path);
}

Refusal Call::check_right(gsm::Administration task, const Path& path) const {
  using enum gsm::Administration;
  const auto needed = [&](const Path& file, std::uint8_t mode) {
    return condition_for(memory, file, operation_of(command, mode));
  };
  if (task == create_ef || task == create_df) {
    if (memory.file(path).attributes.contains(attribute::terminated)) return sw::access_denied;
    return check_administration(
        {needed(path, task == create_df ? access_mode::create_df : access_mode::create_ef)});
  }
  const Refusal refusal =
      task == resize ? check_administration({needed(path, access_mode::none)})
                     : check_administration({needed(path, access_mode::delete_self),
                                             needed(path.parent(), access_mode::delete_child)});
  if (refusal) return refusal;
  for (const auto& [place, file] : memory.files) {
    if (const Refusal kept = path.contains(place) ? check_sharing(place) : std::nullopt)
      return kept;
  }
  return std::nullopt;
}

Refusal Call::check_size(const File& file, std::size_t size) const {
  constexpr std::size_t most = 254;
  if (file.structure == Structure::ber_tlv && size < DataObjects(file.content).size())
    return sw::no_room;
  const bool too_large =
      file.has_records() && (size / file.record_length > most ||
                             (file.structure == Structure::cyclic && file.record_length > most));
  return !too_large ||
                 tolerates("TS 102 221 8.2.2: at most 254 records, of 254 bytes if they are cyclic")
             ? Refusal()
             : sw::wrong_data;
}

Refusal Call::furnish(File& file, const Path& path, const gsm::Fcp& fcp) const {
  return furnish_new_file(*this, file, path, fcp);
}

// 7.4.2.2. Under T=0 the warning comes first, and GET RESPONSE then fetches the data.
StatusWord Call::announce_failure(Bytes data) const {
  if (command.cla == gsm::gsm_class) return gsm::Call::announce_failure(std::move(data));
  announce(std::move(data));
  return sw::warning;
}

gsm::RemoteCard Call::remote_card(gsm::RemoteScope scope) const {
  Channel start;
  const File* usim = memory.files.find(path::usim);
  if (scope == gsm::RemoteScope::application && usim != nullptr && is_application(*usim))
    start = {.selection = {.directory = path::usim}, .application = path::usim};
  return [own = chip,
          remote = Session{.sim = gsm::remote_session(), .channels = {start}, .remote = scope}](
             const Command& asked) mutable { return execute(asked, own, remote); };
}

// A terminal knows its application as 7FFF, and does not read the SIM's files beside it.
std::optional<Bytes> Call::path_for_terminal(const Path& path) const {
  const bool is_in_application = application_around(memory, path).has_value();
  if (command.cla == gsm::gsm_class ? is_in_application : gsm::path::df_gsm.contains(path))
    return std::nullopt;
  Bytes ids = path.all_ids();
  if (channel.application.value_or(path::usim).contains(path))
    std::ranges::copy(from_number(0x7FFF, 2), ids.begin() + 2);
  return ids;
}

Response Call::authenticate(ByteView rand) const {
  const std::optional<Credentials> credentials = credentials_of_sim(memory);
  return credentials ? Response(credentials->gsm_answer(rand)) : sw::technical_problem;
}

bool Call::meets(const Condition& condition) const {
  return condition.is_met([this](std::uint8_t key) { return has_key(*this, key); });
}

}  // namespace softcard::uicc
