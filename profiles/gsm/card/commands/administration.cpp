// TS 102 222, with that standard's status words. Everything here needs ADM1.
#include "profiles/gsm/card/commands/commands.hpp"
#include "profiles/gsm/card/commands/fcp.hpp"

namespace softcard::gsm {
namespace {

constexpr StatusWord wrong_structure{0x6981};
constexpr StatusWord not_authorised{0x6982};
constexpr StatusWord bad_template{0x6A80};
constexpr StatusWord no_such_file{0x6A82};
constexpr StatusWord no_room{0x6A84};
constexpr StatusWord id_taken{0x6A89};

bool is_administrator(const Call& call) {
  return call.fulfils(administrator(call.memory));
}

/// GSM 11.11 6.2: no file has the id of a sibling, or of a directory above it.
bool is_taken(const Memory& memory, Path directory, FileId id) {
  if (memory.files.find(directory.child(id)) != nullptr) return true;
  while (!directory.is_root() && directory.id() != id) directory = directory.parent();
  return directory.id() == id;
}

}  // namespace

// 6.3
Response create_file(const Call& call) {
  if (!is_administrator(call)) return not_authorised;
  const Path directory = call.session.selection.directory;
  if (call.memory.file(directory).attributes.contains(attribute::terminated)) return not_authorised;
  const Fcp fcp(call.command.data);
  if (fcp.size() > free_memory(call.memory)) return no_room;
  const std::optional<FileId> id = fcp.id();
  std::optional<File> file = fcp.file(call.memory, directory);
  if (!id || !file || *id == 0x3FFF || *id == 0x7FFF || *id == 0xFFFF) return bad_template;
  if (is_taken(call.memory, directory, *id)) return id_taken;
  if (footprint(file->content.size()) > free_memory(call.memory) ||
      directory.depth() == Path::max_depth) {
    return no_room;
  }
  drop_dangling_reference(call.memory, directory.child(*id), *file);
  // A short id stays with the file that had it first.
  for (const auto* sibling : call.memory.children(directory)) {
    if (std::ranges::equal(sibling->second.attribute(attribute::sfi),
                           file->attribute(attribute::sfi)))
      file->attributes.erase(attribute::sfi);
  }
  call.memory.files.put(directory.child(*id), std::move(*file));
  make_current(call, directory.child(*id));
  return sw::ok;
}

// 6.4. A directory goes with all that is in it, and a file with its links.
Response delete_file(const Call& call) {
  if (!is_administrator(call)) return not_authorised;
  const ByteView id = call.command.data;
  const auto path = call.selectable(word(id[0], id[1]));
  if (!path) return no_such_file;
  if (path->is_root()) return not_authorised;
  std::vector<Path> links;
  for (const auto& [other, file] : call.memory.files) {
    if (file.attributes.contains(attribute::link) && path->contains(resolved(call.memory, other)))
      links.push_back(other);
  }
  for (const Path& link : links) call.memory.files.erase(link);
  call.memory.erase_tree(*path);
  make_current(call, path->parent());
  return sw::ok;
}

// 6.10. A file grows and shrinks at its end, which for a cyclic file is its oldest record.
Response resize_file(const Call& call) {
  if (!is_administrator(call)) return not_authorised;
  const Fcp fcp(call.command.data);
  const std::optional<FileId> id = fcp.id();
  const std::optional<std::size_t> size = fcp.size();
  if (!id || !size) return bad_template;
  const auto path = call.selectable(*id);
  if (!path) return no_such_file;
  const Path real = resolved(call.memory, *path);
  const File& file = call.memory.files.at(real);
  if (file.is_directory() || file.attributes.contains(attribute::key)) return wrong_structure;
  if (*size > file.content.size() + free_memory(call.memory)) return no_room;
  if (!fits_structure(file, *size)) return bad_template;
  call.memory.files.edit(real).content.resize(*size, erased);
  make_current(call, *path);
  return sw::ok;
}

// Not in any standard: how pySim-prog gives a sysmoSIM-GR1 its key.
Response write_ki(const Call& call) {
  if (!is_administrator(call)) return sw::access_denied;
  call.memory.values.put(value::ki, to_bytes(call.command.data));
  return sw::ok;
}

}  // namespace softcard::gsm
