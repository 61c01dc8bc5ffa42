// TS 102 222, with that standard's status words.
#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/fcp.hpp"
#include "profiles/gsm/card/levels.hpp"

namespace softcard::gsm {
namespace {

/// GSM 11.11 6.2: no file has the id of a sibling, or of a directory above it.
bool is_taken(const Memory& memory, Path directory, FileId id) {
  if (memory.files.find(directory.child(id)) != nullptr) return true;
  while (!directory.is_root() && directory.id() != id) directory = directory.parent();
  return directory.id() == id;
}

}  // namespace

// 6.3
Response create_file(const Call& call) {
  const Path directory = call.selection.directory;
  const Fcp fcp(call.command.data);
  const auto task = fcp.structure() == Structure::directory ? Administration::create_df
                                                            : Administration::create_ef;
  if (const Refusal refusal = call.check_right(task, directory)) return *refusal;
  if (fcp.size() > free_memory(call.memory)) return sw::no_room;
  const std::optional<FileId> id = fcp.id();
  std::optional<File> file = fcp.file();
  if (!id || !file || *id == 0x3FFF || *id == 0x7FFF || *id == 0xFFFF) return sw::bad_template;
  if (is_taken(call.memory, directory, *id)) return sw::id_taken;
  const Path path = directory.child(*id);
  if (const Refusal refusal = call.furnish(*file, path, fcp)) return *refusal;
  if (footprint(file->content.size()) > free_memory(call.memory) ||
      directory.depth() == Path::max_depth)
    return sw::no_room;
  call.memory.files.put(path, std::move(*file));
  call.make_current(path);
  return sw::ok;
}

// 6.4. A directory goes with all that is in it, and a file with its links.
Response delete_file(const Call& call) {
  const ByteView id = call.command.data;
  const auto path = call.selectable(word(id[0], id[1]));
  if (const Refusal refusal =
          call.check_right(Administration::remove, path.value_or(call.selection.directory)))
    return *refusal;
  if (!path) return sw::no_such_file;
  if (path->is_root()) return sw::not_authorised;
  std::vector<Path> links;
  for (const auto& [other, file] : call.memory.files) {
    if (file.attributes.contains(link_attribute) && path->contains(call.memory.resolved(other)))
      links.push_back(other);
  }
  for (const Path& link : links) call.memory.files.erase(link);
  call.memory.erase_tree(*path);
  call.make_current(path->parent());
  return sw::ok;
}

// 6.10. A file grows and shrinks at its end, which for a cyclic file is its oldest record.
Response resize_file(const Call& call) {
  const Fcp fcp(call.command.data);
  const std::optional<FileId> id = fcp.id();
  const std::optional<std::size_t> size = fcp.size();
  const auto path = id ? call.selectable(*id) : std::nullopt;
  if (const Refusal refusal =
          call.check_right(Administration::resize, path.value_or(call.selection.directory)))
    return *refusal;
  if (!id || !size) return sw::bad_template;
  if (!path) return sw::no_such_file;
  const Path real = call.memory.resolved(*path);
  const File& file = call.memory.files.at(real);
  if (file.is_directory() || file.attributes.contains(attribute::key)) return sw::wrong_structure;
  if (*size > file.content.size() + free_memory(call.memory)) return sw::no_room;
  if (!fits_structure(file, *size)) return sw::bad_template;
  if (const Refusal refusal = call.check_size(file, *size)) return *refusal;
  call.memory.files.edit(real).content.resize(*size, erased);
  call.make_current(*path);
  return sw::ok;
}

// Not in any standard: how pySim-prog gives a sysmoSIM-GR1 its key.
Response write_ki(const Call& call) {
  if (!call.fulfils(administrator(call.memory))) return sw::access_denied;
  call.memory.values.put(value::ki, to_bytes(call.command.data));
  return sw::ok;
}

}  // namespace softcard::gsm
