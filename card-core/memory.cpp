#include "card-core/memory.hpp"

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {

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
  const ByteView link =
      named != nullptr && !named->is_directory() ? named->attribute(link_attribute) : ByteView();
  if (link.empty()) return path;
  const Path target = Path().descendant(link.first(std::min(link.size(), 2 * Path::max_depth)));
  const File* real = files.find(target);
  return real != nullptr && !real->is_directory() ? target : path;
}

void Memory::erase_tree(const Path& root) {
  std::vector<Path> doomed;
  for (const auto& [path, file] : files) {
    if (root.contains(path)) doomed.push_back(path);
  }
  for (const Path& path : doomed) files.erase(path);
}

Path Memory::nearest_directory(Path path) const {
  while (!path.is_root() && (files.find(path) == nullptr || !files.at(path).is_directory()))
    path = path.parent();
  return path;
}

void Memory::become(const Memory& other) {
  files.become(other.files);
  codes.become(other.codes);
  values.become(other.values);
}

bool Memory::touched() const {
  return secret_was_tried || !files.originals().empty() || !codes.originals().empty() ||
         !values.originals().empty();
}

void Memory::keep_changes() {
  secret_was_tried = false;
  files.keep_changes();
  codes.keep_changes();
  values.keep_changes();
}

void Memory::undo_changes() {
  secret_was_tried = false;
  files.undo_changes();
  codes.undo_changes();
  values.undo_changes();
}

}  // namespace softcard
