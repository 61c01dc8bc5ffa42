#include "profiles/euicc/card/protocol/der.hpp"

#include <fmt/format.h>

#include <bit>

#include "card-core/text/unicode.hpp"

namespace softcard::euicc::der {
namespace {

constexpr std::uint8_t top_bit = 0x80;

[[noreturn]] void refuse_value(TlvTag tag, const char* problem) {
  throw Malformed(fmt::format("the data object {:02X} {}", tag, problem));
}

Element take_element(ByteView& bytes) {
  const ByteView start = bytes;
  const std::optional<TlvTag> tag = take_tag(bytes);
  if (!tag) throw Malformed("a data object is missing or cut off");
  const std::optional<std::size_t> length = take_length(bytes);
  if (!length || *length > bytes.size()) refuse_value(*tag, "is cut off");
  const ByteView value = bytes.first(*length);
  bytes = bytes.subspan(*length);
  return {.tag = *tag, .value = value, .coded = start.first(start.size() - bytes.size())};
}

}  // namespace

Element Element::parse(ByteView bytes, std::optional<TlvTag> tag) {
  const Element element = take_element(bytes);
  if (tag && element.tag != *tag) refuse_value(*tag, "is missing");
  if (!bytes.empty()) refuse_value(element.tag, "has more bytes after it");
  return element;
}

std::vector<Element> elements_in(ByteView bytes) {
  std::vector<Element> elements;
  while (!bytes.empty()) elements.push_back(take_element(bytes));
  return elements;
}

std::vector<Element> Element::children() const {
  return elements_in(value);
}

std::optional<Element> Element::find(TlvTag wanted, std::size_t skipped) const {
  for (const Element& child : children()) {
    if (child.tag != wanted) continue;
    if (skipped == 0) return child;
    --skipped;
  }
  return std::nullopt;
}

Element Element::at(TlvTag wanted, std::size_t skipped) const {
  const std::optional<Element> child = find(wanted, skipped);
  if (!child) refuse_value(wanted, "is missing");
  return *child;
}

Bytes Element::bytes(std::size_t least, std::size_t most) const {
  if (value.size() < least || value.size() > most) refuse_value(tag, "has a wrong length");
  return to_bytes(value);
}

std::string Element::text(std::size_t most) const {
  std::string utf8 = to_text(value);
  if (!is_utf8(utf8)) refuse_value(tag, "is not UTF-8");
  if (character_count(utf8) > most) refuse_value(tag, "is too long");
  return utf8;
}

std::uint32_t Element::number() const {
  const Bytes digits = bytes(1, 1 + sizeof(std::uint32_t));
  const bool is_negative = (digits[0] & top_bit) != 0;
  if (is_negative || to_number(digits) > UINT32_MAX) refuse_value(tag, "is out of range");
  return static_cast<std::uint32_t>(to_number(digits));
}

bool Element::flag() const {
  return bytes(1)[0] != 0;
}

Bits Element::bits() const {
  if (value.empty() || value[0] >= 8) refuse_value(tag, "is no bit string");
  const ByteView flags = value.subspan(1);
  const std::size_t count = flags.empty() ? 0 : 8 * flags.size() - value[0];
  Bits found = 0;
  for (std::size_t bit = 0; bit < std::min(count, 8 * sizeof(Bits)); ++bit) {
    if ((flags[bit / 8] & top_bit >> bit % 8) != 0) found |= 1U << bit;
  }
  return found;
}

Bytes number(TlvTag tag, std::uint64_t value) {
  // The sign takes one more bit.
  return tlv(tag, from_number(value, std::bit_width(value) / 8 + 1));
}

Bytes flag(TlvTag tag, bool value) {
  return tlv(tag, Bytes{low_byte(value ? 0xFF : 0)});
}

Bytes bits(TlvTag tag, Bits value) {
  const std::size_t count = std::bit_width(value);
  Bytes flags((count + 7) / 8);
  for (std::size_t bit = 0; bit < count; ++bit) {
    if ((value >> bit & 1) != 0) flags[bit / 8] |= low_byte(top_bit >> bit % 8);
  }
  const Bytes unused_bits{low_byte(8 * flags.size() - count)};
  return wrap(tag, unused_bits, flags);
}

Bytes text(TlvTag tag, std::string_view value) {
  return tlv(tag, to_bytes(value));
}

std::size_t character_count(std::string_view utf8) {
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return std::ranges::count_if(utf8, starts_character);
}

}  // namespace softcard::euicc::der
