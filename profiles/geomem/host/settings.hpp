#pragma once

#include "profiles/kit/setting.hpp"

namespace softcard::geomem {

inline constexpr std::size_t eeprom_size = 24576;
inline constexpr std::uint8_t erased = 0xFF;

std::vector<Setting> all_settings();

}  // namespace softcard::geomem
