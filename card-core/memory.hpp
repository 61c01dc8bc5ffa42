#pragma once

#include <set>

#include "card-core/file.hpp"
#include "card-core/secret_code.hpp"
#include "card-core/table.hpp"

namespace softcard {

/// Everything that a card keeps without power.
struct Memory {
  using FileEntry = std::pair<const Path, File>;

  Table<Path, File> files;
  Table<std::string, SecretCode> codes;
  Table<std::string, Bytes> values;

  /// These are whole memories inside this one, such as an eUICC's profiles. They have no parts
  /// themselves. Their changes are kept and undone with this one's, and an empty part is none.
  std::map<std::string, Memory, std::less<>> parts;

  /// These files fail the card's own integrity check. This is only ever pretended, for testing
  /// clients, and is not stored.
  std::set<Path> damaged;

  /// Makes the next commit a write even if nothing has changed. Otherwise a full disk, which cannot
  /// count the wrong guesses at a secret, would still confirm the right one. Editing a code implies
  /// it.
  bool secret_was_tried = false;

  /// Throws Error if there is none.
  const File& file(const Path& path) const;

  /// Gives a value that the card cannot do without. Throws Error if it is missing.
  const Bytes& value(std::string_view name) const;
  std::string text(std::string_view name) const;

  /// Gives the files directly in a directory, in the order of their ids.
  std::vector<const FileEntry*> children(const Path& directory) const;

  /// Gives the file that a link stands for. Any other path stays as it is.
  Path resolved(const Path& path) const;

  /// Gives the file that this path stands for, and every link to that file.
  std::vector<Path> names_of(const Path& path) const;

  /// Whether the file counts as damaged under any of its names, or lies in a damaged directory.
  bool is_damaged(const Path& path) const;

  /// Erases a file and everything below it.
  void erase_tree(const Path& root);

  /// Gives the path itself if it is a directory, and else the nearest one above it.
  Path nearest_directory(Path path) const;

  /// Gives null if there is none.
  const Memory* find_part(std::string_view name) const;
  void put_part(const std::string& name, const Memory& part);
  void erase_part(const std::string& name);

  /// Touches only the rows that differ.
  void become(const Memory& other);

  bool touched() const;
  bool has_tried_secret() const;
  void keep_changes();
  void undo_changes();
};

/// Every card has these values.
namespace value_name {
inline constexpr const char* family = "family";
inline constexpr const char* made_from = "template";
inline constexpr const char* atr = "atr";
}  // namespace value_name

}  // namespace softcard
