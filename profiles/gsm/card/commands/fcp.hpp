// The file control parameters that CREATE FILE and RESIZE FILE carry (TS 102 222 6.3).
#pragma once

#include "card-core/tlv.hpp"
#include "profiles/gsm/card/rules.hpp"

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

  void add_uicc_attributes(File& file) const;

  TlvList items_;
};

/// Whether `size` bytes suit the file's structure.
bool fits_structure(const File& file, std::size_t size);

/// The value of the descriptor, and the data objects with the access rules and the short id.
Bytes descriptor_of(const File& file);
Bytes rules_of(const Memory& memory, const File& file);
Bytes short_id_of(const File& file);

/// The template that makes this file.
Bytes creation_fcp(const Memory& memory, const Path& path);

}  // namespace softcard::gsm
