#include "card-core/tlv.hpp"

#include <bit>

#include "card-core/bytes.hpp"

namespace softcard {
namespace {

constexpr std::uint8_t long_form = 0x80;
constexpr std::size_t max_length_bytes = 4;

}  // namespace

std::optional<TlvList> TlvList::parse(ByteView bytes) {
  return parse(bytes, Form::ber);
}

std::optional<TlvList> TlvList::parse_simple(ByteView bytes) {
  return parse(bytes, Form::simple);
}

std::optional<TlvList> TlvList::parse_padded(ByteView bytes) {
  return parse(bytes, Form::padded);
}

std::optional<TlvList> TlvList::parse(ByteView bytes, Form form) {
  const auto is_filler = [&] {
    return form == Form::padded && (all_equal(bytes, 0xFF) || all_equal(bytes, 0));
  };
  TlvList list;
  list.items_.reserve(std::min<std::size_t>(bytes.size() / 2, 8));
  while (bytes.size() >= 2 && !is_filler()) {
    const std::uint8_t tag = bytes[0];
    std::size_t length = bytes[1];
    bytes = bytes.subspan(2);
    if (form != Form::simple && length >= long_form) {
      const std::size_t count = length - long_form;
      if (count == 0 || count > std::min(max_length_bytes, bytes.size())) return std::nullopt;
      length = to_number(bytes.first(count));
      bytes = bytes.subspan(count);
    }
    if (length > bytes.size()) return std::nullopt;
    list.items_.push_back({tag, bytes.first(length)});
    bytes = bytes.subspan(length);
  }
  if (!bytes.empty() && !is_filler()) return std::nullopt;
  return list;
}

std::optional<ByteView> TlvList::find(std::uint8_t tag) const {
  const auto found = std::ranges::find(items_, tag, &Tlv::tag);
  if (found == items_.end()) return std::nullopt;
  return found->value;
}

Bytes simple_tlv(std::uint8_t tag, ByteView value) {
  return join(Bytes{tag, low_byte(value.size())}, value);
}

Bytes ber_length(std::size_t length) {
  if (length < long_form) return {low_byte(length)};
  const std::size_t count = (std::bit_width(length) + 7) / 8;
  return join(Bytes{low_byte(long_form + count)}, from_number(length, count));
}

Bytes tlv(std::uint8_t tag, ByteView value) {
  return join(Bytes{tag}, ber_length(value.size()), value);
}

}  // namespace softcard
