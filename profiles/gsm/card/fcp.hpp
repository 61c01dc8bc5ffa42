// The file control parameters that CREATE FILE and RESIZE FILE carry (TS 102 222 6.3).
#pragma once

#include "card-core/memory.hpp"
#include "card-core/tlv.hpp"

namespace softcard::gsm {

namespace fcp_tag {
enum : std::uint8_t {
  whole = 0x62,
  size = 0x80,
  descriptor = 0x82,
  id = 0x83,
  life_cycle = 0x8A,
  proprietary = 0xA5,
};
}

/// Each accessor gives nothing if its part is missing or malformed.
class Fcp {
 public:
  explicit Fcp(ByteView bytes);

  std::optional<ByteView> find(std::uint8_t tag) const { return items_.find(tag); }

  /// Among the proprietary information.
  std::optional<ByteView> find_proprietary(std::uint8_t tag) const;

  std::optional<FileId> id() const;
  std::optional<std::size_t> size() const;
  std::optional<Structure> structure() const;

  /// The one data object that has the access rules.
  std::optional<Tlv> rules() const;

  /// The erased file that it asks for, without access conditions.
  std::optional<File> file() const;

  /// The access bytes for its rules, in `directory`. Without any rules, the default ones.
  std::optional<Bytes> levels(const Memory& memory, const Path& directory) const;

 private:
  TlvList items_;
};

/// Whether `size` bytes suit the file's structure.
bool fits_structure(const File& file, std::size_t size);

/// The value of the file descriptor.
Bytes descriptor_of(const File& file);

/// The special file information, or nothing if the file has none.
Bytes special_information(const File& file);

/// The data objects that make a file of this shape, without its rules.
Bytes shape_items(const Path& path, const File& file);

}  // namespace softcard::gsm
