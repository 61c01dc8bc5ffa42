#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/model/fci.hpp"

namespace softcard::cardos {
namespace {

namespace by {
enum : std::uint8_t {
  id = 0,
  child_df = 1,
  child_ef = 2,
  parent = 3,
  name = 4,
  absolute_path = 8,
  relative_path = 9
};
}

Result<Path> follow(const Path& start, ByteView ids) {
  if (ids.empty() || ids.size() % 2 != 0) return sw::lc_contradicts_p1_p2;
  return start.descendant(ids);
}

// Table 3.32-1
Result<Path> path_to_select(const Call& call) {
  const ByteView data = call.command.data;
  switch (call.command.p1) {
    case by::id:
      if (data.empty() || (data.size() == 2 && to_number(data) == master_file_id)) return Path();
      [[fallthrough]];
    case by::child_df:
    case by::child_ef:
      return data.size() == 2 ? follow(call.df_path(), data) : sw::lc_contradicts_p1_p2;
    case by::parent:
      if (!data.empty()) return sw::lc_contradicts_p1_p2;
      return call.df_path().is_root() ? Result<Path>(sw::file_not_found) : call.df_path().parent();
    case by::name: {
      if (data.empty() || data.size() > 16) return sw::lc_contradicts_p1_p2;
      const std::optional<Path> named = find_by_name(call.memory, data);
      return named ? Result(*named) : sw::file_not_found;
    }
    case by::absolute_path: return follow(Path(), data);
    case by::relative_path: return follow(call.df_path(), data);
    default: return sw::invalid_p1_p2;
  }
}

Response set_active(const Call& call, ac::Position position, bool active) {
  if (is_code(call.file())) return sw::wrong_structure;
  const Refusal state = check_state(call.memory, call.file_path());
  if (state && *state != sw::deactivated) return *state;
  if (const Refusal refusal = call.require(right_for(call.file(), position))) return *refusal;
  call.edit_file().active = active;
  return sw::ok;
}

}  // namespace

// 3.33
Response select_file(Call& call) {
  constexpr std::uint8_t with_fci = 0x00;
  constexpr std::uint8_t without_fci = 0x0C;
  if (call.command.p2 != with_fci && call.command.p2 != without_fci) return sw::invalid_p1_p2;
  Result<Path> path = path_to_select(call);
  if (!path) return path.status();
  const File* file = call.memory.files.find(*path);
  if (file == nullptr || call.command.p1 == (file->is_directory() ? by::child_ef : by::child_df))
    return sw::file_not_found;
  // Nothing below a deactivated DF can be selected (3.7).
  for (Path above = *path; !above.is_root();) {
    above = above.parent();
    if (const Refusal refusal = check_state(call.memory, above))
      return *refusal == sw::checksum_error ? *refusal : sw::file_not_found;
  }
  const StatusWord state = check_state(call.memory, *path).value_or(sw::ok);
  if (state == sw::checksum_error) return state;

  call.make_current(*path);
  if (call.command.p2 == without_fci || !call.command.le) return state;
  Bytes fci = selection_fci(call.memory, *path);
  fci.resize(std::min(fci.size(), *call.command.le));
  return {std::move(fci), state};
}

// 3.10
Response directory(Call& call) {
  enum : std::uint8_t { dfs, efs, both, type_tag = 0x82, id_tag = 0x86, next_offset_tag = 0x8A };
  constexpr std::size_t entry_size = 9;
  constexpr std::size_t next_offset_size = 3;
  const std::uint8_t wanted = call.command.p1;
  if (wanted > both) return sw::invalid_p1_p2;
  auto files = listing(call.memory, call.df_path());
  std::erase_if(files, [&](const auto* entry) {
    return is_code(entry->second) || wanted == (entry->second.is_directory() ? efs : dfs);
  });

  // OpenSC asks for offset 1 after a cut answer, whatever that announced.
  const std::size_t asked =
      call.command.p2 == 1 ? call.carried_on.directory_offset.value_or(1) : call.command.p2;
  const std::size_t first = std::min(asked, files.size());
  const std::size_t room = std::min<std::size_t>(call.command.le.value_or(0xFF), 0xFF);
  const bool cut = (files.size() - first) * entry_size > room;
  if (cut && room < entry_size + next_offset_size) return sw::wrong_le;
  const std::size_t end = cut ? first + (room - next_offset_size) / entry_size : files.size();

  Bytes list;
  for (std::size_t i = first; i < end; ++i) {
    Bytes entry = join(simple_tlv(type_tag, Bytes{type_of(files[i]->second)}),
                       simple_tlv(id_tag, from_number(files[i]->first.id(), 2)));
    if (cut && i + 1 == end && end <= 0xFF) {
      append(entry, simple_tlv(next_offset_tag, Bytes{low_byte(end)}));
      call.channel.unfinished.directory_offset = low_byte(end);
    }
    append(list, simple_tlv(tag::fci, entry));
  }
  return list;
}

Refusal find_parent(Call& call) {
  call.protection = {.right = right_for(call.df(), ac::create),
                     .command = sm_keys(call.df(), sm::create)};
  return std::nullopt;
}

// 3.6
Response create_file(Call& call) {
  Result<NewFile> made = parse_fci(call.command.data, call.has(Feature::fcp_template));
  if (!made) return made.status();
  if (find_by_name(call.memory, made->file.attribute(attribute::df_name))) return sw::invalid_data;
  const Path path = call.df_path().child(made->id);
  if (const Refusal refusal = add_file(call.memory, path, std::move(made->file))) return *refusal;
  call.make_current(path);
  return sw::ok;
}

// The SM definitions are the DF's, because the file is not known until they were applied.
Refusal find_deleting_parent(Call& call) {
  call.protection.command = sm_keys(call.df(), sm::remove);
  return std::nullopt;
}

// 3.9
Response delete_file(Call& call) {
  const ByteView id = call.command.data;
  if (id.size() != sizeof(FileId)) return sw::wrong_length;
  const Path path = call.df_path().child(word(id[0], id[1]));
  const File* file = call.memory.files.find(path);
  if (file == nullptr) return sw::file_not_found;
  if (!call.memory.damaged.contains(path)) {
    if (const Refusal refusal = call.require(right_for(*file, ac::remove))) return *refusal;
  }
  const bool holds_package =
      std::ranges::any_of(active_packages(call.memory), [&](const Package* package) {
        return call.memory.text(package->value_name()) == path.text();
      });
  if (holds_package || !call.memory.children(path).empty()) return sw::wrong_structure;
  call.memory.files.erase(path);
  call.memory.damaged.erase(path);
  call.leave_deleted_files();
  return sw::ok;
}

// 3.2
Response activate_file(Call& call) {
  return set_active(call, ac::activate, true);
}

// 3.7
Response deactivate_file(Call& call) {
  return set_active(call, ac::deactivate, false);
}

}  // namespace softcard::cardos
