// The EEPROM during a physical personalization. The real layout is not public; this one is ours,
// and docs/cardos.md describes it.
#pragma once

#include "card-core/memory.hpp"
#include "profiles/cardos/card/status.hpp"

namespace softcard::cardos {

/// What INITIALIZE EEPROM allocates.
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

  /// Where the areas outside the file system start.
  static constexpr std::size_t outside = 0x8000;

  std::size_t offset = 0;  // Of the content.
  std::uint8_t tag = open;
  Bytes content;

  std::size_t end() const { return offset + content.size(); }
};

/// The bits of P1 in INITIALIZE EEPROM. A placeholder's control byte has the last two.
namespace area_mode {
enum : std::uint8_t {
  allocate = 0x80,
  allocate_outside = 0x40,
  enciphered = 0x02,
  with_mac = 0x01
};
}

inline constexpr std::size_t placeholder_size = 4;

/// In the order of their offsets.
std::vector<Area> areas_of(const Memory& memory);
void put_area(Memory& memory, const Area& area);
void erase_area(Memory& memory, const Area& area);

/// How the content of an area starts: with the path of a file, or of the DF that an object is for.
Bytes area_path(const Path& path);

/// Turns the areas into files and objects. Leaves the memory half done if it refuses.
Refusal mount_areas(Memory& memory);

}  // namespace softcard::cardos
