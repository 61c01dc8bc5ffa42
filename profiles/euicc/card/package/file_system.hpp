// The files of a profile while its package is installed.
#pragma once

#include "profiles/euicc/card/package/fields.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"

namespace softcard::euicc::package {

inline constexpr std::size_t most_files = 4096;
inline constexpr std::size_t largest_profile = 1 << 20;

class FileSystem {
 public:
  explicit FileSystem(Memory& memory) : memory_(memory) {}

  /// Makes the file of a descriptor and of a template's row, if it has one, and gives its path.
  Path create(const Path& directory, const Fields& fcp, const TemplateFile* row);

  /// These go on in the EF that was made last.
  void skip(ByteView count);
  void write(ByteView content);
  void leave_file() { open_.reset(); }

  /// Gives the place that a path in the package means. An ADF has another id there.
  Path place_of(ByteView ids) const;
  Path directory_at(ByteView ids) const;

  /// Gives the latest ADF of this kind, or of any for `Naa::none`.
  Path latest_application(Naa kind) const;
  Path application_named(ByteView aid) const;
  const std::vector<Path>& applications() const { return applications_; }

  /// Joins the links to their files, and checks what only the whole can show.
  void finish();

 private:
  Path place_for(const Path& directory, FileId id, const File& file);
  FileId id_for_application(FileId given, Naa kind) const;
  void add(const Path& path, File file);
  Path target_of(const Path& link) const;
  void settle_short_ids();
  void mirror(const Path& link, const Path& directory);

  Memory& memory_;
  std::map<FileId, FileId> application_ids_;  // The package's ids lead to the card's.
  std::vector<Path> applications_;
  std::map<Path, Bytes> links_;
  std::set<Path> with_implied_short_id_;
  std::optional<Path> open_;
  std::size_t position_ = 0;
  std::size_t used_ = 0;
};

}  // namespace softcard::euicc::package
