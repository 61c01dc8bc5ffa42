#include "card-core/bytes.hpp"

#include <charconv>

#include "card-core/text/values.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

/// Gives the length of the separator that `text` starts with, or 0.
std::size_t separator_length(std::string_view text) {
  for (const std::string_view separator : {" ", "\t", "\r", "\n", ":", ",", "-", "\u00A0"}) {
    if (text.starts_with(separator)) return separator.size();
  }
  return 0;
}

void append_group(Bytes& bytes, std::string_view group) {
  constexpr std::size_t longest_quote = 24;
  const std::string quoted = "'" + std::string(group.substr(0, longest_quote)) +
                             (group.size() > longest_quote ? "...'" : "'");
  if (group.starts_with("0x") || group.starts_with("0X")) group.remove_prefix(2);
  if (group.empty() || !is_hex_digits(group)) {
    throw UsageError(quoted + " is not hex");
  }
  if (group.size() % 2 != 0) throw UsageError(quoted + " has an odd number of hex digits");
  for (; !group.empty(); group.remove_prefix(2)) {
    std::from_chars(group.data(), group.data() + 2, bytes.emplace_back(), 16);
  }
}

}  // namespace

std::string to_hex(ByteView bytes, std::string_view separator) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const std::uint8_t byte : bytes) {
    if (!text.empty()) text += separator;
    text += digits[high_nibble(byte)];
    text += digits[low_nibble(byte)];
  }
  return text;
}

Bytes from_hex(std::string_view text) {
  Bytes bytes;
  while (!text.empty()) {
    std::size_t length = 0;
    while (length < text.size() && separator_length(text.substr(length)) == 0) ++length;
    if (length > 0) append_group(bytes, text.substr(0, length));
    text.remove_prefix(length);
    text.remove_prefix(separator_length(text));
  }
  return bytes;
}

std::uint64_t to_number(ByteView bytes) {
  std::uint64_t value = 0;
  for (const std::uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

Bytes from_number(std::uint64_t value, std::size_t size) {
  Bytes bytes(size);
  for (; size-- > 0; value >>= 8) bytes[size] = low_byte(value);
  return bytes;
}

void append(Bytes& bytes, ByteView more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

Bytes padded(ByteView bytes, std::size_t size, std::uint8_t fill) {
  Bytes result = to_bytes(bytes);
  result.resize(size, fill);
  return result;
}

Bytes with_swapped_nibbles(ByteView bytes) {
  Bytes swapped;
  for (const std::uint8_t byte : bytes)
    swapped.push_back(nibbles(low_nibble(byte), high_nibble(byte)));
  return swapped;
}

Bytes exclusive_or(ByteView left, ByteView right) {
  Bytes result = to_bytes(left);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] ^= right[i];
  return result;
}

}  // namespace softcard
