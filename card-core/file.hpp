#pragma once

#include <compare>
#include <map>

#include "softcard/bytes.hpp"

namespace softcard {

using FileId = std::uint16_t;

inline constexpr FileId master_file_id = 0x3F00;

/// Reads the id that these bytes start with. They must be at least two.
inline FileId file_id_in(ByteView bytes) {
  return static_cast<FileId>(bytes[0] << 8 | bytes[1]);
}

/// A file's place in the tree: the ids from the master file down. A directory sorts directly
/// before everything in it.
class Path {
 public:
  static constexpr std::size_t max_depth = 16;

  /// This is the master file.
  Path() = default;

  /// Takes the ids below the master file: {0x7F20, 0x6F07}.
  Path(std::initializer_list<FileId> ids);

  /// Takes "3F00/7F20/6F07", where 3F00 may be left out. Throws UsageError.
  static Path parse(std::string_view text);
  std::string text() const;

  /// Gives the ids below the master file, two bytes each.
  Bytes ids() const;

  /// Gives 3F00 and then those ids.
  Bytes all_ids() const;

  /// Gives the data of a SELECT by path. The master file has no path, and goes by its id.
  Bytes ids_to_select() const { return is_root() ? all_ids() : ids(); }

  FileId id() const { return ids_.empty() ? master_file_id : ids_.back(); }
  std::size_t depth() const { return ids_.size(); }
  bool is_root() const { return ids_.empty(); }

  /// The master file is its own parent.
  Path parent() const;
  Path child(FileId id) const;

  /// Gives where these ids, of two bytes each, lead from here.
  Path descendant(ByteView ids) const;

  /// Whether `other` is this file or lies below it.
  bool contains(const Path& other) const;

  bool operator==(const Path&) const = default;

  /// The libc++ of Xcode 15 has no <=> for a vector.
  std::strong_ordering operator<=>(const Path& other) const {
    if (ids_ == other.ids_) return std::strong_ordering::equal;
    return ids_ < other.ids_ ? std::strong_ordering::less : std::strong_ordering::greater;
  }

 private:
  std::vector<FileId> ids_;
};

/// These values are stored in images.
enum class Structure : std::uint8_t {
  directory = 0,
  transparent = 1,
  linear_fixed = 2,
  cyclic = 3,
  linear_tlv = 4,  // Its records carry their own lengths.
  ber_tlv = 5,     // It has data objects that go by their tags, and then FF.
};

/// Gives "transparent", "linear-fixed" and so on, as descriptions and reports spell them.
std::string_view name_of(Structure structure);
const std::vector<std::string_view>& structure_names();  // They are in the order of the values.

/// An EF that is another name for a real one has this attribute, with the ids from the MF to there.
inline constexpr const char* link_attribute = "link";

struct File {
  Structure structure = Structure::directory;
  std::string name;  // Only people see this, and no command.
  bool active = true;
  Bytes access;  // Each family codes this in its own way.
  std::size_t record_length = 0;
  Bytes content;  // A cyclic file has its newest record first.
  std::map<std::string, Bytes, std::less<>> attributes;  // A family keeps all else here.

  bool is_directory() const { return structure == Structure::directory; }
  bool has_records() const { return record_length != 0; }
  std::size_t record_count() const { return has_records() ? content.size() / record_length : 0; }

  /// Records count from 1.
  bool has_record(std::size_t number) const { return number >= 1 && number <= record_count(); }
  ByteView record(std::size_t number) const;
  void write_record(std::size_t number, ByteView record);

  /// Gives the first record or, if there are none, the whole content.
  ByteView first_unit() const { return record_count() > 0 ? record(1) : ByteView(content); }

  /// Makes `record` the first one, and drops the last.
  void rotate_in(ByteView record);
  void write(std::size_t offset, ByteView bytes);

  /// Gives no bytes if the file has no such attribute.
  ByteView attribute(std::string_view key) const;

  bool operator==(const File&) const = default;
};

}  // namespace softcard
