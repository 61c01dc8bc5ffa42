// The directory files of PKCS #15 v1.1.
#pragma once

#include "card-core/memory.hpp"
#include "card-core/tlv.hpp"

namespace softcard::cardos::pkcs15 {

using softcard::objects_in;  // Data objects, not those of a DF.

namespace der {
enum : std::uint8_t {
  boolean = 0x01,
  integer = 0x02,
  bits = 0x03,
  octets = 0x04,
  text = 0x0C,
  sequence = 0x30,
  label = 0x80,            // In TokenInfo.
  type_attributes = 0xA1,  // In an entry.
};

Bytes unsigned_integer(ByteView number);
}  // namespace der

inline constexpr FileId object_directory = 0x5031;
inline constexpr FileId token_info = 0x5032;

/// What all kinds of entries have, as far as it is there.
struct Entry {
  Bytes encoded;
  std::string label;
  Bytes id;
  std::optional<Path> path;
  std::optional<std::uint8_t> key_reference;
  std::size_t key_bits = 0;
};

std::vector<Entry> entries_in(ByteView directory);

/// From the content of a SEQUENCE that starts with a path.
std::optional<Path> path_in(std::optional<ByteView> sequence);
Bytes encoded_path(const Path& path);

/// Adds the entry, or replaces the one with its id. Throws UsageError if there is no room.
void put_entry(File& directory, ByteView entry);

}  // namespace softcard::cardos::pkcs15
