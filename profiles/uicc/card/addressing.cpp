#include "profiles/uicc/card/addressing.hpp"

#include "profiles/uicc/card/fcp.hpp"

namespace softcard::uicc {
namespace {

constexpr FileId current_application = 0x7FFF;
constexpr std::size_t kind_size = 7;  // An AID starts with its provider and the application's code.

std::optional<Path> follow(const Call& call, std::optional<Path> path, ByteView ids) {
  for (std::size_t at = 0; path && at + 1 < ids.size(); at += sizeof(FileId)) {
    const FileId id = word(ids[at], ids[at + 1]);
    const bool from_application =
        at == 0 && id == current_application &&
        (call.command.p1 != by::relative_path ||
         call.tolerates("TS 102 221 8.4.2: a path from the current DF does not start with 7FFF"));
    path = from_application ? call.application() : path->child(id);
    if (path && call.memory.files.find(*path) == nullptr) return std::nullopt;
  }
  return path;
}

std::vector<Path> applications_named(const Memory& memory, ByteView start) {
  std::vector<Path> found;
  for (const auto& [path, file] : memory.files) {
    if (is_application(file) && starts_with(file.attribute(attribute::aid), start))
      found.push_back(path);
  }
  return found;
}

/// In this card session or, failing that, in an earlier one.
Path last_used(const Call& call, const std::vector<Path>& candidates) {
  const std::vector<Path>& used = call.card.applications_used;
  const auto recent =
      std::find_first_of(used.rbegin(), used.rend(), candidates.begin(), candidates.end());
  if (recent != used.rend()) return *recent;
  const auto marked = std::ranges::find_if(candidates, [&](const Path& path) {
    return call.memory.file(path).attributes.contains(attribute::last_used);
  });
  return marked != candidates.end() ? *marked : candidates.back();
}

// 8.5.1.2: the start of an AID will do. The last two bits of P2 choose among those that match.
std::optional<Path> find_application(const Call& call) {
  enum : std::uint8_t { first, last, next, previous };
  std::vector<Path> found = applications_named(call.memory, call.command.data);
  if (found.empty()) return std::nullopt;
  const unsigned occurrence = call.command.p2 & 3;
  if (occurrence == last) return last_used(call, found);
  if (occurrence != first && !call.channel.application &&
      !call.tolerates("TS 31.102 5.1.1.1: next and previous need an application to start from"))
    return std::nullopt;
  if (occurrence == previous) std::ranges::reverse(found);
  const auto current = std::ranges::find(found, call.channel.application);
  const auto chosen = occurrence != first && current != found.end() ? current + 1 : found.begin();
  return chosen != found.end() ? std::optional(*chosen) : std::nullopt;
}

// 8.4.1
std::optional<Path> find_by_id(const Call& call, FileId id) {
  if (id == current_application) return call.application();
  if (std::optional<Path> near = call.selectable(id)) return near;
  if (!call.channel.application) return std::nullopt;
  const Bytes fcp = fcp_of(call.memory, *call.channel.application);  // An import shows its own id.
  return call.channel.application->id() == id || gsm::Fcp(fcp).id() == id ? call.application()
                                                                          : std::nullopt;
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

std::optional<Path> named_file(const Call& call) {
  const ByteView data = call.command.data;
  const Path& directory = call.selection.directory;
  switch (call.command.p1) {
    case by::id: return data.empty() ? Path() : find_by_id(call, word(data[0], data[1]));
    case by::child_df: {
      std::optional<Path> child = follow(call, directory, data);
      return child && call.memory.file(*child).is_directory() ? child : std::nullopt;
    }
    case by::parent: return directory.is_root() ? std::nullopt : std::optional(directory.parent());
    case by::name: return find_application(call);
    default: return follow(call, call.command.p1 == by::absolute_path ? Path() : directory, data);
  }
}

// 8.4.3
Refusal select_short_id(const Call& call, unsigned short_id) {
  for (const auto* entry : call.memory.children(call.selection.directory)) {
    if (entry->second.is_directory() ||
        to_number(entry->second.attribute(attribute::sfi)) != short_id)
      continue;
    if (const Refusal refusal = call.check_sharing(entry->first)) return refusal;
    call.make_current(entry->first);
    return std::nullopt;
  }
  return sw::file_not_found;
}

}  // namespace

Addressed addressed_file(const Call& call) {
  if (const Refusal refusal = check_selection_form(call.command)) return {.refusal = refusal};
  const std::optional<Path> path = named_file(call);
  if (!path) return {.refusal = sw::file_not_found};
  return {*path,
          call.command.p1 == by::name ? call.check_sharing(*path) : call.check_selection(*path)};
}

Refusal prepare_ef(const Call& call, unsigned short_id, gsm::Needs needs, gsm::Action action) {
  constexpr unsigned reserved = 31;
  if (short_id == reserved) return sw::wrong_p1_p2;
  const Refusal refusal = short_id != 0 ? select_short_id(call, short_id) : std::nullopt;
  return refusal ? refusal : gsm::check_file(call, needs, action);
}

// Only a card with two applications of one kind writes to its memory for this.
void remember_application(const Call& call, const Path& application) {
  std::erase(call.card.applications_used, application);
  call.card.applications_used.push_back(application);
  const File& file = call.memory.file(application);
  const ByteView aid = file.attribute(attribute::aid);
  if (aid.size() < kind_size || file.attributes.contains(attribute::last_used)) return;
  const std::vector<Path> of_its_kind = applications_named(call.memory, aid.first(kind_size));
  if (of_its_kind.size() < 2) return;
  for (const Path& other : of_its_kind)
    call.memory.files.edit(other).attributes.erase(attribute::last_used);
  call.memory.files.edit(application).attributes[attribute::last_used] = {};
}

}  // namespace softcard::uicc
