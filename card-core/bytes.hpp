// Everyday operations on bytes, beyond those of the public header.
#pragma once

#include <algorithm>
#include <array>

#include "softcard/bytes.hpp"

namespace softcard {

constexpr std::uint8_t low_byte(std::uint64_t value) {
  return static_cast<std::uint8_t>(value);
}

constexpr std::uint8_t high_nibble(std::uint8_t byte) {
  return byte >> 4;
}

constexpr std::uint8_t low_nibble(std::uint8_t byte) {
  return byte & 0x0F;
}

constexpr std::uint8_t nibbles(unsigned high, unsigned low) {
  return low_byte(high << 4 | low);
}

constexpr std::uint16_t word(std::uint8_t high, std::uint8_t low) {
  return static_cast<std::uint16_t>(high << 8 | low);
}

/// Reads a big-endian number of up to eight bytes.
std::uint64_t to_number(ByteView bytes);
Bytes from_number(std::uint64_t value, std::size_t size);

inline Bytes to_bytes(ByteView view) {
  return {view.begin(), view.end()};
}

inline Bytes to_bytes(std::string_view text) {
  return {text.begin(), text.end()};
}

inline std::string to_text(ByteView bytes) {
  return {bytes.begin(), bytes.end()};
}

inline std::string byte_to_hex(std::uint8_t byte) {
  return to_hex({&byte, 1});
}

void append(Bytes& bytes, ByteView more);

template <class... Parts>
Bytes join(const Parts&... parts) {
  Bytes joined;
  joined.reserve((ByteView(parts).size() + ...));
  (append(joined, parts), ...);
  return joined;
}

/// Cuts or fills the bytes to exactly `size` bytes.
Bytes padded(ByteView bytes, std::size_t size, std::uint8_t fill);

Bytes with_swapped_nibbles(ByteView bytes);

/// Both must have the same length.
Bytes exclusive_or(ByteView left, ByteView right);

inline bool all_equal(ByteView bytes, std::uint8_t value) {
  return std::ranges::all_of(bytes, [value](std::uint8_t byte) { return byte == value; });
}

inline ByteView without_trailing(ByteView bytes, std::uint8_t value) {
  while (!bytes.empty() && bytes.back() == value) bytes = bytes.first(bytes.size() - 1);
  return bytes;
}

inline bool contains(ByteView bytes, ByteView part) {
  return std::search(bytes.begin(), bytes.end(), part.begin(), part.end()) != bytes.end();
}

inline bool starts_with(ByteView bytes, ByteView prefix) {
  return bytes.size() >= prefix.size() && std::ranges::equal(bytes.first(prefix.size()), prefix);
}

}  // namespace softcard
