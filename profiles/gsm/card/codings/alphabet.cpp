#include "profiles/gsm/card/codings/alphabet.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm {
namespace {

constexpr std::u16string_view alphabet =
    u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1BÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    u"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
static_assert(alphabet.size() == 128);

/// The characters that follow an escape, and their codes.
constexpr std::uint8_t escape = 0x1B;
constexpr std::u16string_view extension = u"\f^{}\\[~]|€";
constexpr std::array<std::uint8_t, extension.size()> extension_codes{0x0A, 0x14, 0x28, 0x29, 0x2F,
                                                                     0x3C, 0x3D, 0x3E, 0x40, 0x65};

constexpr std::uint8_t filler = 0xFF;
constexpr std::uint8_t top_bit = 0x80;

/// The first byte of a field in UCS2. The last two are for text from one block of 128 characters.
enum : std::uint8_t { plain_ucs2 = 0x80, half_page = 0x81, any_base = 0x82 };

std::optional<std::uint8_t> basic_code(char16_t character) {
  const std::size_t code = alphabet.find(character);
  if (code == alphabet.npos || code == escape) return std::nullopt;
  return low_byte(code);
}

std::optional<Bytes> encode_from_base(std::u16string_view text) {
  char16_t lowest = 0xFFFF;
  char16_t highest = 0;
  for (const char16_t character : text) {
    if (basic_code(character)) continue;
    lowest = std::min(lowest, character);
    highest = std::max(highest, character);
  }
  if (highest - lowest >= top_bit || text.size() > 0xFF) return std::nullopt;
  const bool one_half_page = lowest >> 7 == highest >> 7 && highest < 0x8000;
  const unsigned base = one_half_page ? lowest & ~0x7FU : lowest;
  Bytes field = one_half_page ? Bytes{half_page, low_byte(text.size()), low_byte(base >> 7)}
                              : join(Bytes{any_base, low_byte(text.size())}, from_number(base, 2));
  for (const char16_t character : text) {
    field.push_back(basic_code(character).value_or(low_byte(top_bit | (character - base))));
  }
  return field;
}

std::string decode_from_base(ByteView field) {
  const std::size_t start = field[0] == half_page ? 3 : 4;
  if (field.size() < start) return "";
  const unsigned base = field[0] == half_page ? field[2] << 7 : word(field[2], field[3]);
  std::u16string text;
  for (const std::uint8_t code :
       field.subspan(start, std::min<std::size_t>(field[1], field.size() - start))) {
    text += code < top_bit ? alphabet[code] : static_cast<char16_t>(base + code - top_bit);
  }
  return to_utf8(text);
}

}  // namespace

std::optional<Bytes> to_septets(std::string_view text) {
  Bytes septets;
  for (const char16_t character : to_utf16(text)) {
    if (const auto code = basic_code(character)) {
      septets.push_back(*code);
    } else if (const std::size_t index = extension.find(character); index != extension.npos) {
      append(septets, std::array{escape, extension_codes[index]});
    } else {
      return std::nullopt;
    }
  }
  return septets;
}

std::string from_septets(ByteView septets) {
  std::u16string text;
  bool escaped = false;
  for (const std::uint8_t code : septets) {
    const auto* extended = std::ranges::find(extension_codes, code);
    if (escaped && extended != extension_codes.end()) {
      text += extension[extended - extension_codes.begin()];
    } else if (code != escape) {
      text += code < top_bit ? alphabet[code] : u'\uFFFD';
    }
    escaped = code == escape;
  }
  return to_utf8(text);
}

Bytes pack(ByteView septets) {
  Bytes octets((7 * septets.size() + 7) / 8);
  for (std::size_t bit = 0; bit < 7 * septets.size(); ++bit) {
    octets[bit / 8] |= low_byte((septets[bit / 7] >> bit % 7 & 1) << bit % 8);
  }
  return octets;
}

Bytes unpack(ByteView octets, std::size_t count) {
  Bytes septets(count);
  for (std::size_t bit = 0; bit < 7 * count; ++bit) {
    septets[bit / 7] |= low_byte((octets[bit / 8] >> bit % 8 & 1) << bit % 7);
  }
  return septets;
}

Bytes to_ucs2(std::string_view text) {
  Bytes bytes;
  for (const char16_t unit : to_utf16(text)) append(bytes, from_number(unit, 2));
  return bytes;
}

std::string from_ucs2(ByteView bytes) {
  std::u16string text;
  for (; bytes.size() >= 2 && to_number(bytes.first(2)) != 0xFFFF; bytes = bytes.subspan(2)) {
    text += static_cast<char16_t>(word(bytes[0], bytes[1]));
  }
  return to_utf8(text);
}

namespace {

/// The plainest first.
std::vector<Bytes> codings_of(const std::string& text) {
  std::vector<Bytes> codings;
  for (const std::optional<Bytes>& coded :
       {to_septets(text), std::optional(join(Bytes{plain_ucs2}, to_ucs2(text))),
        encode_from_base(to_utf16(text))}) {
    if (coded) codings.push_back(*coded);
  }
  return codings;
}

std::size_t shortest_of(const std::vector<Bytes>& codings) {
  return std::ranges::min(codings, {}, [](const Bytes& coded) { return coded.size(); }).size();
}

}  // namespace

Bytes plainest_name(std::string_view text) {
  return codings_of(composed(text)).front();
}

Bytes encode_name(std::string_view text, std::size_t size) {
  const std::vector<Bytes> codings = codings_of(composed(text));
  for (const Bytes& coded : codings) {
    if (coded.size() <= size) return padded(coded, size, filler);
  }
  throw UsageError(fmt::format("takes {} bytes, and the card has room for {}; shorten it",
                               shortest_of(codings), size));
}

std::string shortened_to_fit(std::string_view name, std::size_t size) {
  std::u16string units = to_utf16(composed(name));
  units.resize(std::min(units.size(), size + 1));
  for (;; units.pop_back()) {
    const bool splits_a_pair = !units.empty() && (units.back() & 0xFC00) == 0xD800;
    const std::string start = to_utf8(units);
    if (!splits_a_pair && (units.empty() || shortest_of(codings_of(start)) <= size))
      return std::string(trimmed(start));
  }
}

std::string decode_name(ByteView field) {
  if (field.empty()) return "";
  if (field[0] == plain_ucs2) return from_ucs2(field.subspan(1));
  if (field[0] == half_page || field[0] == any_base) return decode_from_base(field);
  return from_septets({field.begin(), std::ranges::find(field, filler)});
}

}  // namespace softcard::gsm
