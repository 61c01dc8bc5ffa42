// What both ends of a control socket share. docs/wire-protocol.md is the reference.
#pragma once

#include <cstdint>

namespace softcard::control {

inline constexpr std::uint8_t status_request = 'S';
inline constexpr std::uint8_t eject_request = 'E';

}  // namespace softcard::control
