// The file control parameters that CREATE FILE and RESIZE FILE carry (TS 102 222 6.3).
#pragma once

#include "card-core/memory.hpp"
#include "card-core/tlv.hpp"

namespace softcard::telecom {

namespace fcp_tag {
enum : std::uint8_t {
  whole = 0x62,
  size = 0x80,
  descriptor = 0x82,
  id = 0x83,
  name = 0x84,
  short_id = 0x88,
  life_cycle = 0x8A,
  proprietary = 0xA5,
};
}

/// The values of the life cycle status (TS 102 221 11.1.1.4.9).
namespace life_cycle {
enum : std::uint8_t { deactivated = 0x04, activated = 0x05, terminated = 0x0C };

constexpr bool is_deactivated(std::uint8_t status) {
  constexpr std::uint8_t unused_bit = 0x02;
  return (status & ~unused_bit) == deactivated;
}
}  // namespace life_cycle

/// This bit of the file descriptor lets several channels use the file.
inline constexpr std::uint8_t shareable = 0x40;

/// Each accessor gives nothing if its part is missing or malformed.
class Fcp {
 public:
  explicit Fcp(ByteView bytes);

  std::optional<ByteView> find(TlvTag tag) const { return items_.find(tag); }

  /// Looks inside the proprietary information.
  std::optional<ByteView> find_proprietary(TlvTag tag) const;

  std::optional<FileId> id() const;
  std::optional<std::size_t> size() const;
  std::optional<Structure> structure() const;

  /// Gives the one data object that has the access rules.
  std::optional<Tlv> rules() const;

  /// Gives the erased file that it asks for, without access conditions.
  std::optional<File> file() const;

  /// Gives the access bytes for its rules in `directory`, or the default ones if it has none.
  std::optional<Bytes> levels(const Memory& memory, const Path& directory) const;

 private:
  TlvList items_;
};

/// Reads the first byte of a file descriptor.
std::optional<Structure> structure_in(std::uint8_t descriptor);

/// Whether `size` bytes suit the file's structure.
bool fits_structure(const File& file, std::size_t size);

/// Gives the value of the file descriptor.
Bytes descriptor_of(const File& file);

/// Gives the special file information, or nothing if the file has none.
Bytes special_information(const File& file);

/// Gives the data objects with which CREATE FILE makes a file of this shape, without its rules.
TlvBuilder shape_objects(const Path& path, const File& file, Bytes descriptor);

}  // namespace softcard::telecom
