#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace softcard {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// Upper-case hex, such as "9F17" or, with a space as the separator, "9F 17".
std::string to_hex(ByteView bytes, std::string_view separator = "");

/// Hex as people paste it: either case, with or without spaces, colons, commas, dashes and 0x.
/// Throws UsageError.
Bytes from_hex(std::string_view text);

}  // namespace softcard
