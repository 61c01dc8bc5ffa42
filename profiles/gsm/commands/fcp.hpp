// The file control parameters that CREATE FILE and RESIZE FILE carry (TS 102 222 6.3).
#pragma once

#include "card-core/en726/access.hpp"
#include "card-core/memory.hpp"
#include "card-core/tlv.hpp"

namespace softcard::gsm {

namespace fcp_tag {
enum : std::uint8_t {
  whole = 0x62,
  size = 0x80,
  descriptor = 0x82,
  id = 0x83,
  name = 0x84,
  short_id = 0x88,
  life_cycle = 0x8A,
  referenced_rules = 0x8B,
  compact_rules = 0x8C,
  expanded_rules = 0xAB,
};
}

/// Each accessor gives nothing if its part is missing or malformed.
class Fcp {
 public:
  explicit Fcp(ByteView command_data);

  std::optional<FileId> id() const;
  std::optional<std::size_t> size() const;

  /// The erased file that it asks for, to be made in `directory`.
  std::optional<File> file(const Memory& memory, const Path& directory) const;

 private:
  std::optional<en726::Access> access(const Memory& memory, const Path& directory) const;

  TlvList items_;
};

/// Whether `size` bytes suit the file's structure.
bool fits_structure(const File& file, std::size_t size);

/// The level of ADM1 on this card.
en726::Level administrator(const Memory& memory);

}  // namespace softcard::gsm
