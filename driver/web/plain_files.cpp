#include "driver/web/plain_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "profiles/kit/picture_parts.hpp"
#include "profiles/kit/text/counts.hpp"

namespace softcard::web {
namespace {

/// The events are told in this order.
enum class FileEvent {
  created,
  deleted,
  resized,
  written,
  switched_off,
  switched_on,
  rules,
  other
};

const char* event_heading(FileEvent event) {
  switch (event) {
    case FileEvent::created: return "Created";
    case FileEvent::deleted: return "Deleted";
    case FileEvent::resized: return "New size";
    case FileEvent::written: return "Written to";
    case FileEvent::switched_off: return "Taken out of use";
    case FileEvent::switched_on: return "Back in use";
    case FileEvent::rules: return "New access rules";
    case FileEvent::other: break;
  }
  return "Changed";
}

/// Of several things that happen to one file, only the greatest is told.
FileEvent event_between(const File& before, const File& after) {
  if (before.content.size() != after.content.size() && !after.has_records())
    return FileEvent::resized;
  if (before.content != after.content) return FileEvent::written;
  if (before.active != after.active)
    return after.active ? FileEvent::switched_on : FileEvent::switched_off;
  return before.access != after.access ? FileEvent::rules : FileEvent::other;
}

std::string files_text(const std::vector<const File*>& files, const std::set<std::string>& labels) {
  std::vector<std::string> parts;
  std::size_t folders = 0;
  std::size_t others = 0;
  for (const File* file : files) {
    if (labels.contains(file->name)) {
      parts.push_back(file->name);
    } else {
      ++(file->is_directory() ? folders : others);
    }
  }
  if (folders != 0) parts.push_back(count_of(folders, "folder", "folders"));
  if (others != 0) parts.push_back(count_of(others, "file", "files"));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::vector<DifferenceWords> file_changes(const Memory& before, const Memory& after,
                                          const std::set<std::string>& labels) {
  std::map<FileEvent, std::vector<const File*>> touched;
  for (const auto& [path, file] : after.files) {
    const File* earlier = before.files.find(path);
    if (earlier == nullptr) {
      touched[FileEvent::created].push_back(&file);
    } else if (*earlier != file) {
      touched[event_between(*earlier, file)].push_back(&file);
    }
  }
  for (const auto& [path, file] : before.files) {
    if (after.files.find(path) == nullptr) touched[FileEvent::deleted].push_back(&file);
  }
  std::vector<DifferenceWords> lines;
  for (const auto& [event, files] : touched)
    lines.push_back({.what = event_heading(event), .after = files_text(files, labels)});
  return lines;
}

}  // namespace softcard::web
