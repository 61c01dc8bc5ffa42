#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/commands/fcp.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/fcp.hpp"

namespace softcard::uicc {
namespace {

namespace attribute = gsm::attribute;

constexpr FileId current_application = 0x7FFF;

namespace by {
enum : std::uint8_t {
  id = 0,
  child_df = 1,
  parent = 3,
  name = 4,
  absolute_path = 8,
  relative_path = 9
};
}

std::optional<Path> follow(const Call& call, std::optional<Path> path, ByteView ids) {
  for (std::size_t at = 0; path && at + 1 < ids.size(); at += sizeof(FileId)) {
    const FileId id = word(ids[at], ids[at + 1]);
    path = at == 0 && id == current_application ? call.channel().application : path->child(id);
    if (path && call.memory.files.find(*path) == nullptr) return std::nullopt;
  }
  return path;
}

/// The start of an AID will do. The last two bits of P2 choose among those that match.
std::optional<Path> find_application(const Call& call) {
  enum : std::uint8_t { first, last, next, previous };
  std::vector<Path> found;
  for (const auto& [path, file] : call.memory.files) {
    if (file.is_directory() && starts_with(file.attribute(attribute::aid), call.command.data))
      found.push_back(path);
  }
  const unsigned occurrence = call.command.p2 & 3;
  if (occurrence == last || occurrence == previous) std::ranges::reverse(found);
  const auto current = std::ranges::find(found, call.channel().application);
  const auto chosen = occurrence >= next && current != found.end() ? current + 1 : found.begin();
  return chosen != found.end() ? std::optional(*chosen) : std::nullopt;
}

Refusal check_selection_form(const Command& command) {
  const std::size_t size = command.data.size();
  switch (command.p1) {
    case by::id: return size == 0 || size == 2 ? Refusal() : sw::lc_contradicts_p1_p2;
    case by::child_df: return size == 2 ? Refusal() : sw::lc_contradicts_p1_p2;
    case by::parent: return size == 0 ? Refusal() : sw::lc_contradicts_p1_p2;
    case by::name: return size >= 1 && size <= 16 ? Refusal() : sw::lc_contradicts_p1_p2;
    case by::absolute_path:
    case by::relative_path:
      return size != 0 && size % 2 == 0 ? Refusal() : sw::lc_contradicts_p1_p2;
    default: return sw::wrong_p1_p2;
  }
}

// 8.4
std::optional<Path> named_file(const Call& call) {
  const ByteView data = call.command.data;
  const Path& directory = call.session.selection.directory;
  switch (call.command.p1) {
    case by::id:
      if (data.empty()) return Path();
      return to_number(data) == current_application ? call.channel().application
                                                    : call.selectable(word(data[0], data[1]));
    case by::child_df: {
      std::optional<Path> child = follow(call, directory, data);
      return child && call.memory.file(*child).is_directory() ? child : std::nullopt;
    }
    case by::parent: return directory.is_root() ? std::nullopt : std::optional(directory.parent());
    case by::name: return find_application(call);
    default: return follow(call, call.command.p1 == by::absolute_path ? Path() : directory, data);
  }
}

/// PIN2 is local to the application, so its right ends with that.
void change_application(const Call& call, std::optional<Path> application) {
  if (call.channel().application && call.channel().application != application)
    call.session.rights.reset(en726::level::chv2);
  call.channel().application = std::move(application);
}

Response exactly(const Command& command, Bytes data) {
  return command.le == data.size() ? Response(std::move(data)) : sw::wrong_le.with(data.size());
}

Response set_active(const Call& call, gsm::Action action, bool active) {
  const Command& command = call.command;
  if (command.p2 != 0 || (command.p1 != by::id && command.p1 < by::absolute_path))
    return sw::wrong_p1_p2;
  if (const Refusal refusal = check_selection_form(command)) return *refusal;
  if (!command.data.empty()) {
    const std::optional<Path> path = named_file(call);
    if (!path) return sw::file_not_found;
    if (call.memory.file(*path).is_directory()) return sw::wrong_structure;
    gsm::make_current(call, *path);
  }
  if (!call.session.selection.ef) return sw::no_ef_selected;
  if (!call.allows(action)) return sw::access_denied;
  if (call.ef().attributes.contains(attribute::terminated)) return sw::not_now;
  call.edit_ef().active = active;
  return sw::ok;
}

}  // namespace

// 11.1.1
Response select(const Call& call) {
  constexpr std::uint8_t no_data = 0x0C;
  constexpr std::uint8_t ends_session = 0x40;
  const Command& command = call.command;
  const unsigned wanted = command.p2 & (command.p1 == by::name ? 0xBC : 0xFF);
  if (wanted != 0x04 && wanted != no_data && wanted != 0x00) return sw::wrong_p1_p2;
  if (const Refusal refusal = check_selection_form(command)) return *refusal;
  const std::optional<Path> path = named_file(call);
  if (!path) return sw::file_not_found;
  if ((command.p2 & ends_session) != 0) {
    if (path != call.channel().application) return sw::not_now;
    change_application(call, std::nullopt);
    gsm::make_current(call, Path());
    return sw::ok;
  }

  gsm::make_current(call, *path);
  const Path& directory = call.session.selection.directory;
  if (call.memory.file(directory).attributes.contains(attribute::aid))
    change_application(call, directory);
  const StatusWord announced =
      wanted == no_data ? sw::ok : call.announce(fcp_of(call.memory, *path));
  const File& file = call.memory.file(call.session.selection.file());
  if (file.attributes.contains(attribute::terminated)) return sw::file_terminated;
  return file.active ? announced : sw::file_deactivated;
}

// 11.1.2
Response status(const Call& call) {
  enum : std::uint8_t { fcp = 0x00, application_name = 0x01, no_data = 0x0C };
  const std::optional<Path>& application = call.channel().application;
  if (call.command.p1 > 2) return sw::wrong_p1_p2;
  switch (call.command.p2) {
    case fcp: return exactly(call.command, fcp_of(call.memory, call.session.selection.directory));
    case application_name:
      if (!application) return sw::not_now;
      return exactly(call.command, tlv(gsm::fcp_tag::name,
                                       call.memory.file(*application).attribute(attribute::aid)));
    case no_data: return sw::ok;
    default: return sw::wrong_p1_p2;
  }
}

// 7.3.1.1: an answer may be fetched in pieces.
Response get_response(const Call& call) {
  Bytes& waiting = call.session.waiting;
  const std::size_t wanted = call.command.le.value_or(256);
  if (call.command.p1p2() != 0) return sw::wrong_p1_p2;
  if (waiting.empty()) return sw::not_now;
  if (wanted > waiting.size()) return sw::wrong_le.with(waiting.size());
  Bytes piece = to_bytes(ByteView(waiting).first(wanted));
  waiting = to_bytes(ByteView(waiting).subspan(wanted));
  return {std::move(piece), waiting.empty() ? sw::ok : sw::response_waiting.with(waiting.size())};
}

// 11.1.17
Response manage_channel(const Call& call) {
  enum : std::uint8_t { open = 0x00, close = 0x80 };
  auto& channels = call.card.channels;
  const std::uint8_t number = call.command.p2;
  if (call.command.p1 == close && number != 0) {
    if (number >= channel_count || !channels[number]) return sw::no_such_channel;
    if (channels[number].value_or(Channel()).application)
      call.session.rights.reset(en726::level::chv2);
    channels[number].reset();
    return sw::ok;
  }
  if (call.command.p1 != open || number != 0) return sw::wrong_p1_p2;
  if (call.command.le != 1U) return sw::wrong_le.with(1);
  auto* unused = std::ranges::find_if(channels, [](const auto& channel) { return !channel; });
  if (unused == channels.end()) return sw::unsupported;
  *unused = call.channel_number == 0 ? Channel()
                                     : Channel{{.directory = call.session.selection.directory},
                                               call.channel().application};
  return Bytes{low_byte(unused - channels.begin())};
}

// 11.1.14
Response deactivate_file(const Call& call) {
  return set_active(call, gsm::Action::invalidate, false);
}

// 11.1.15
Response activate_file(const Call& call) {
  return set_active(call, gsm::Action::rehabilitate, true);
}

// TS 102 222 6.7 to 6.9
Response terminate(const Call& call) {
  enum : std::uint8_t { df = 0xE6, ef = 0xE8, card = 0xFE };
  const gsm::Selection& selection = call.session.selection;
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (!call.command.data.empty()) return sw::wrong_length;
  if (!call.fulfils(gsm::administrator(call.memory))) return sw::access_denied;
  if (call.command.ins == card) {
    call.memory.values.put(terminated_value, {});
    return sw::ok;
  }
  if (call.command.ins == ef && !selection.ef) return sw::no_ef_selected;
  const Path root = call.command.ins == ef ? selection.file() : selection.directory;
  if (root.is_root()) return sw::not_now;
  for (const auto& [path, file] : call.memory.files) {
    if (!root.contains(path)) continue;
    call.memory.files.edit(path).active = false;
    call.memory.files.edit(path).attributes[attribute::terminated] = {};
    call.memory.files.edit(path).attributes.erase(attribute::link);
  }
  return sw::ok;
}

Refusal select_short_id(const Call& call, unsigned short_id) {
  if (short_id == 0) return std::nullopt;
  for (const auto* entry : call.memory.children(call.session.selection.directory)) {
    if (entry->second.is_directory() ||
        to_number(entry->second.attribute(attribute::sfi)) != short_id)
      continue;
    if (call.session.selection.ef != gsm::resolved(call.memory, entry->first))
      gsm::make_current(call, entry->first);
    return std::nullopt;
  }
  return sw::file_not_found;
}

}  // namespace softcard::uicc
