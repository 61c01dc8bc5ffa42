// The EEPROM during a physical personalization. The real layout is not public; this one is ours,
// and docs/cards/cardos.md describes it.
#pragma once

#include <optional>
#include <vector>

#include "card-core/memory.hpp"
#include "profiles/cardos/card/status.hpp"

namespace softcard::cardos {

/// Commands give an area's size, an offset and a sequence number in this many bytes.
inline constexpr std::size_t area_number_size = 2;

/// INITIALIZE EEPROM allocates these.
struct Area {
  enum Tag : std::uint8_t {
    open = 0x80,
    file = 0x6F,
    object = 0x6E,
    environment = 0x6D,
    atr = 0xC0,
    dsi = 0xC2,
    df_name = 0x84,
    package = 0xCF,
    descriptor = 0xAD,
  };

  /// A tag and a size come before the content, so no content is at offset 0.
  static constexpr std::size_t header_size = 3;

  /// The areas outside the file system start here.
  static constexpr std::size_t outside = 0x8000;

  std::size_t offset = 0;  // The content starts here.
  std::uint8_t tag = open;
  Bytes content;

  std::size_t end() const { return offset + content.size(); }
  bool is_outside() const { return offset >= outside; }
};

/// P1 of INITIALIZE EEPROM has one of these bits, or none, beside the steps of mode x4h.
namespace area_mode {
enum : std::uint8_t { allocate = 0x80, allocate_outside = 0x40 };
}

/// It marks the bytes in an area that a provider fills in with PERSONALIZE.
struct Placeholder {
  static constexpr std::size_t coded_size = 4;

  std::uint8_t control = 0;  // This has the steps of mode x4h that PERSONALIZE must use.
  std::uint8_t length = 0;
  std::size_t next = 0;  // This is the offset of the provider's next placeholder, or 0.

  /// Reads the first `coded_size` bytes.
  static Placeholder parse(ByteView bytes);
  Bytes encode() const;
};

/// It gives a provider its PersonalizationKey, and the start of its chain of placeholders.
struct ApplicationDescriptor {
  std::uint8_t provider = 0;
  std::uint8_t tries_left = 0;
  Bytes key;
  std::size_t first_placeholder = 0;
  std::size_t sequence = 0;

  /// Gives nothing for one that the card refuses.
  static std::optional<ApplicationDescriptor> parse(ByteView bytes);
  Bytes encode() const;
};

/// Gives the areas in the order of their offsets.
std::vector<Area> areas_of(const Memory& memory);
void put_area(Memory& memory, const Area& area);
void erase_area(Memory& memory, const Area& area);

/// An area's content starts with these bytes: the path of its file, or of its object's DF.
Bytes area_path(const Path& path);

/// Turns the areas into files and objects. Leaves the memory half done if it refuses.
Refusal mount_areas(Memory& memory);

}  // namespace softcard::cardos
