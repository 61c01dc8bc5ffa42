#pragma once

#include <compare>
#include <map>

#include "softcard/bytes.hpp"

namespace softcard {

using FileId = std::uint16_t;

inline constexpr FileId master_file_id = 0x3F00;

/// A file's place in the tree: the ids from the master file down. A directory sorts directly
/// before everything in it.
class Path {
 public:
  static constexpr std::size_t max_depth = 16;

  /// The master file.
  Path() = default;

  /// Below the master file: {0x7F20, 0x6F07}.
  Path(std::initializer_list<FileId> ids);

  /// "3F00/7F20/6F07", where 3F00 may be left out. Throws UsageError.
  static Path parse(std::string_view text);
  std::string text() const;

  /// The ids below the master file, two bytes each.
  Bytes ids() const;

  /// The same after 3F00.
  Bytes all_ids() const;

  /// For a SELECT by path, which the master file has none of: it goes by its id.
  Bytes ids_to_select() const { return is_root() ? all_ids() : ids(); }

  FileId id() const { return ids_.empty() ? master_file_id : ids_.back(); }
  std::size_t depth() const { return ids_.size(); }
  bool is_root() const { return ids_.empty(); }

  /// The master file is its own parent.
  Path parent() const;
  Path child(FileId id) const;

  /// Where these ids, of two bytes each, lead from here.
  Path descendant(ByteView ids) const;

  /// Whether `other` is this file or lies below it.
  bool contains(const Path& other) const;

  auto operator<=>(const Path&) const = default;

 private:
  std::vector<FileId> ids_;
};

/// These values are stored in images.
enum class Structure : std::uint8_t {
  directory = 0,
  transparent = 1,
  linear_fixed = 2,
  cyclic = 3,
  linear_tlv = 4,  // Records that carry their own lengths.
  ber_tlv = 5,     // Data objects that go by their tags, and then FF.
};

/// "transparent", "linear-fixed" and so on, as descriptions and reports spell them.
std::string_view name_of(Structure structure);
const std::vector<std::string_view>& structure_names();  // In the order of the values.

/// The attribute of an EF that is another name for a real one: the ids that lead there from the MF.
inline constexpr const char* link_attribute = "link";

struct File {
  Structure structure = Structure::directory;
  std::string name;  // For people only; no command sees it.
  bool active = true;
  Bytes access;  // In the card family's own coding.
  std::size_t record_length = 0;
  Bytes content;  // A cyclic file has its newest record first.
  std::map<std::string, Bytes, std::less<>> attributes;  // Whatever else a family keeps.

  bool is_directory() const { return structure == Structure::directory; }
  bool has_records() const { return record_length != 0; }
  std::size_t record_count() const { return has_records() ? content.size() / record_length : 0; }

  /// Records count from 1.
  ByteView record(std::size_t number) const;
  void write_record(std::size_t number, ByteView record);

  /// The first record or, if there are none, the whole content.
  ByteView first_unit() const { return record_count() > 0 ? record(1) : ByteView(content); }

  /// Makes `record` the first one, and drops the last.
  void rotate_in(ByteView record);
  void write(std::size_t offset, ByteView bytes);

  /// Empty if the file has no such attribute.
  ByteView attribute(std::string_view key) const;

  bool operator==(const File&) const = default;
};

}  // namespace softcard
