#include "card-core/en726/selection.hpp"

#include "card-core/en726/status.hpp"

namespace softcard::en726 {

std::optional<Path> selectable(const Memory& memory, const Path& directory, FileId id) {
  if (id == master_file_id) return Path();
  if (Path child = directory.child(id); memory.files.find(child) != nullptr) return child;
  const Path parent = directory.parent();
  if (id == parent.id()) return parent;
  Path sibling = parent.child(id);  // The current directory itself is one of these.
  const File* file = memory.files.find(sibling);
  return file != nullptr && file->is_directory() ? std::optional(sibling) : std::nullopt;
}

Response first_bytes(const Command& command, Bytes data) {
  const std::size_t wanted = command.le.value_or(0);
  if (wanted > data.size()) return sw::wrong_length.with(data.size());
  data.resize(wanted);
  return data;
}

Response get_response(const Command& command, Bytes& waiting) {
  if (waiting.empty()) return sw::technical_problem;
  Response response = first_bytes(command, waiting);
  if (response.status == sw::ok) waiting.clear();
  return response;
}

}  // namespace softcard::en726
