#pragma once

#include "profiles/catalog/pysim/export_file.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard::pysim {

/// A card on its way from an export, and all that has had to be assumed about it.
class Draft {
 public:
  /// With the template's codes and values, and no files.
  explicit Draft(std::string_view template_name);

  const Template base;
  const Memory usual;  // A fresh card of the template.
  Memory memory;

  /// The secret settings whose values the export has given.
  std::set<std::string> known_secrets;

  /// Adds every file that `from_header` can make, with its content. Throws Error.
  void add(const std::vector<ExportedFile>& files,
           const std::function<std::optional<File>(const Path&, ByteView header)>& from_header);

  bool was_read(const Path& path) const {
    return !unread_.contains(path) && !unknown_.contains(path);
  }

  /// Makes room for this much more.
  void set_free_memory(std::size_t free);

  /// For the user: the text, and then the files that it is about. Nothing if there are none.
  void note(std::string_view text, const std::set<Path>& files);
  void note(std::string text) { notes_.push_back(std::move(text)); }

  std::vector<std::string> notes() const { return notes_; }

 private:
  Path path_of(const ExportedFile& file);
  void add(const Path& path, File file, ExportedFile exported);
  void name_applications();
  void add_directory(const Path& path);

  std::size_t size_ = 0;
  std::vector<Bytes> applications_{{0xA0, 0, 0, 0, 0x87, 0x10, 0x02}};
  std::set<Path> given_;
  std::set<Path> unread_;
  std::set<Path> unknown_;  // Their JSON has a form that we do not know.
  std::vector<std::string> notes_;
};

/// Throw Error.
Draft draft_sim(const std::vector<ExportedFile>& files);
Draft draft_uicc(const std::vector<ExportedFile>& files);

}  // namespace softcard::pysim
