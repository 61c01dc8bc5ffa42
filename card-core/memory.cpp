#include "card-core/memory.hpp"

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

bool is_empty(const Memory& memory) {
  return memory.files.rows().empty() && memory.codes.rows().empty() && memory.values.rows().empty();
}

/// An erased part stays, empty, for as long as its undo log is needed.
void drop_empty_parts(Memory& memory) {
  std::erase_if(memory.parts, [](const auto& part) { return is_empty(part.second); });
}

}  // namespace

const File& Memory::file(const Path& path) const {
  const File* found = files.find(path);
  if (found == nullptr) throw Error("the card has no file " + path.text());
  return *found;
}

const Bytes& Memory::value(std::string_view name) const {
  const Bytes* found = values.find(name);
  if (found == nullptr) throw Error("the card has no value '" + std::string(name) + "'");
  return *found;
}

std::string Memory::text(std::string_view name) const {
  return to_text(value(name));
}

std::vector<const Memory::FileEntry*> Memory::children(const Path& directory) const {
  std::vector<const FileEntry*> found;
  for (auto entry = files.rows().upper_bound(directory);
       entry != files.end() && directory.contains(entry->first); ++entry) {
    if (entry->first.depth() == directory.depth() + 1) found.push_back(&*entry);
  }
  return found;
}

Path Memory::resolved(const Path& path) const {
  const File* named = files.find(path);
  if (named == nullptr || named->is_directory()) return path;
  const ByteView link = named->attribute(link_attribute);
  if (link.empty()) return path;
  const std::size_t longest = sizeof(FileId) * Path::max_depth;
  const Path target = Path().descendant(link.first(std::min(link.size(), longest)));
  const File* real = files.find(target);
  return real != nullptr && !real->is_directory() ? target : path;
}

std::vector<Path> Memory::names_of(const Path& path) const {
  const Path real = resolved(path);
  const Bytes real_ids = real.ids();
  std::vector<Path> names{real};
  for (const auto& [name, file] : files) {
    // A link has no content of its own. This is asked first, since every traced read comes here.
    if (!file.content.empty()) continue;
    const bool links_there = std::ranges::equal(file.attribute(link_attribute), real_ids);
    if (links_there && name != real && resolved(name) == real) names.push_back(name);
  }
  return names;
}

bool Memory::is_damaged(const Path& path) const {
  if (damaged.empty()) return false;
  for (const Path& name : names_of(path)) {
    const auto covers_it = [&](const Path& root) { return root.contains(name); };
    if (std::ranges::any_of(damaged, covers_it)) return true;
  }
  return false;
}

void Memory::erase_tree(const Path& root) {
  std::vector<Path> to_erase;
  for (const auto& [path, file] : files) {
    if (root.contains(path)) to_erase.push_back(path);
  }
  for (const Path& path : to_erase) files.erase(path);
}

Path Memory::nearest_directory(Path path) const {
  while (!path.is_root() && (files.find(path) == nullptr || !files.at(path).is_directory()))
    path = path.parent();
  return path;
}

const Memory* Memory::find_part(std::string_view name) const {
  const auto found = parts.find(name);
  return found == parts.end() || is_empty(found->second) ? nullptr : &found->second;
}

void Memory::put_part(const std::string& name, const Memory& part) {
  parts[name].become(part);
}

void Memory::erase_part(const std::string& name) {
  put_part(name, Memory());
}

void Memory::become(const Memory& other) {
  files.become(other.files);
  codes.become(other.codes);
  values.become(other.values);
  for (auto& [name, part] : parts) {
    if (!other.parts.contains(name)) part.become(Memory());
  }
  for (const auto& [name, part] : other.parts) put_part(name, part);
}

bool Memory::touched() const {
  const auto is_touched = [](const auto& part) { return part.second.touched(); };
  return secret_was_tried || !files.originals().empty() || !codes.originals().empty() ||
         !values.originals().empty() || std::ranges::any_of(parts, is_touched);
}

bool Memory::has_tried_secret() const {
  const auto has_tried = [](const auto& part) { return part.second.has_tried_secret(); };
  return secret_was_tried || !codes.originals().empty() || std::ranges::any_of(parts, has_tried);
}

void Memory::keep_changes() {
  secret_was_tried = false;
  files.keep_changes();
  codes.keep_changes();
  values.keep_changes();
  for (auto& [name, part] : parts) part.keep_changes();
  drop_empty_parts(*this);
}

void Memory::undo_changes() {
  secret_was_tried = false;
  files.undo_changes();
  codes.undo_changes();
  values.undo_changes();
  for (auto& [name, part] : parts) part.undo_changes();
  drop_empty_parts(*this);
}

}  // namespace softcard
