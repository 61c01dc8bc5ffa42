// The files that hold telephone numbers.
#include <fmt/format.h>

#include "profiles/telecom/card/codings/identities.hpp"
#include "profiles/telecom/card/codings/numbers.hpp"
#include "profiles/telecom/host/files/field_words.hpp"
#include "profiles/telecom/host/files/place.hpp"
#include "profiles/telecom/host/files/tables.hpp"
#include "softcard/error.hpp"

namespace softcard::telecom {
namespace {

constexpr FileId ext1 = 0x6F4A;
constexpr FileId ext2 = 0x6F4B;
constexpr FileId ext3 = 0x6F4C;
constexpr FileId ext6 = 0x6FC8;

Facts dialling_facts(const Unit& unit) {
  DiallingRecord entry = decode_dialling_record(unit.bytes);
  if (unit.phase == Phase::one) entry.name = phase1_name(unit.bytes);
  if (unit.extensions != nullptr)
    entry.number.digits += extension_digits(*unit.extensions, entry.extension);
  const bool has_both = !entry.name.empty() && !entry.number.digits.empty();
  const std::string separator = has_both ? ", " : "";
  return fact_if_any(unit.record, entry.name + separator + entry.number.text());
}

/// The record keeps its name.
Bytes encode_own_number(std::string_view text, ByteView now) {
  const DiallingNumber number = DiallingNumber::parse(text);
  if (number.digits.size() > digits_in_record) throw UsageError("must have at most 20 digits");
  Bytes record = encode_dialling_record({.number = number}, now.size());
  const ByteView name = now.first(now.size() - dialling_tail_size);
  std::ranges::copy(name, record.begin());
  return record;
}

std::optional<std::string> decode_own_number(ByteView record) {
  std::string number = decode_dialling_record(record).number.text();
  if (number.empty()) return std::nullopt;
  return number;
}

Extent number_in(std::size_t record_length) {
  return {.offset = record_length - dialling_tail_size, .size = dialling_tail_size};
}

std::vector<Setting> own_number_settings(const Place& place) {
  return {file_setting(
      "msisdn", "The subscriber's own number, or none", place.with_room_for(dialling_tail_size),
      {.encode = encode_own_number, .decode = decode_own_number, .owned = number_in})};
}

Facts extension_facts(const Unit& unit) {
  const std::string text = extension_text(unit.bytes.first(extension_size));
  const bool is_bare_number = !text.empty() && !text.starts_with("subaddress");
  return fact_if_any(unit.record, is_bare_number ? "digits " + text : text);
}

// TS 24.008 10.5.4.5. The element's length comes first, and then what the bearer carries.
Facts bearer_facts(const Unit& unit) {
  constexpr std::uint8_t capability_bits = 0x07;
  const std::size_t size = unit.bytes[0];
  if (size == 0 || size >= unit.bytes.size()) return {};
  const std::string capability = name_of_value(
      unit.bytes[1] & capability_bits,
      {{0, "speech"}, {1, "digital data"}, {2, "3.1 kHz audio"}, {3, "fax"}, {5, "other"}});
  return {{unit.record, capability + ", bearer " + to_hex(unit.bytes.subspan(1, size))}};
}

Facts emergency_number_facts(const Unit& unit) {
  constexpr std::size_t size = 3;
  std::vector<std::string> numbers;
  for (ByteView rest = unit.bytes; rest.size() >= size; rest = rest.subspan(size)) {
    if (!is_erased(rest.first(size))) numbers.push_back(decode_bcd(rest.first(size)));
  }
  return fact_if_any("numbers", comma_separated(numbers));
}

constexpr Coding bearer_coding{.decode = bearer_facts};
constexpr Coding emergency_numbers_coding{.decode = emergency_number_facts};

constexpr Coding dialling_coding(FileId extensions) {
  return {.least_size = dialling_tail_size, .decode = dialling_facts, .extensions = extensions};
}

constexpr Coding own_number_coding{.least_size = dialling_tail_size,
                                   .decode = dialling_facts,
                                   .settings = own_number_settings,
                                   .extensions = ext1};

}  // namespace

constexpr Coding extension_coding{.least_size = extension_size, .decode = extension_facts};

// clang-format off
std::vector<ElementaryFile> dialling_files() {
  using namespace row_words;
  return {
    EF({0x7F10, 0x6F3A}, "ADN",    linear_fixed, {.read = chv1, .update = chv1, .invalidate = chv2, .rehabilitate = chv2})
      .known_as("the phone book").coded_by(dialling_coding(ext1)),
    EF({0x7F10, 0x6F3B}, "FDN",    linear_fixed, {chv1, chv2})
      .known_as("the fixed dialling numbers").coded_by(dialling_coding(ext2)),
    EF({0x7F10, 0x6F40}, "MSISDN", linear_fixed, {chv1, chv1})
      .known_as("the subscriber's own number").coded_by(own_number_coding),
    EF({0x7F10, 0x6F44}, "LND",    cyclic,       {chv1, chv1})
      .known_as("the last numbers dialled").coded_by(dialling_coding(ext1)),
    EF({0x7F10, 0x6F49}, "SDN",    linear_fixed, {chv1, adm1})
      .known_as("the service numbers").coded_by(dialling_coding(ext3)),
    EF({0x7F10, 0x6F4D}, "BDN",    linear_fixed, {.read = chv1, .update = chv2, .invalidate = chv2, .rehabilitate = chv2}),
    EF({0x7F10, 0x6F4A}, "EXT1",   linear_fixed, {chv1, chv1}).known_as("the further digits of long numbers")
      .shown_by(extension_coding),
    EF({0x7F10, 0x6F4B}, "EXT2",   linear_fixed, {chv1, chv2}).shown_by(extension_coding),
    EF({0x7F10, 0x6F4C}, "EXT3",   linear_fixed, {chv1, adm1}).shown_by(extension_coding),
    EF({0x7F10, 0x6F4E}, "EXT4",   linear_fixed, {chv1, chv2}).shown_by(extension_coding),
    EF({0x7F10, 0x6F3D}, "CCP",    linear_fixed, {chv1, chv1}).shown_by(bearer_coding),
    EF({0x7F10, 0x6F4F}, "ECCP",   linear_fixed, {chv1, chv1}).shown_by(bearer_coding),
    EF({0x7F10, 0x6F58}, "CMI",    linear_fixed, {chv1, adm1}),
    EF({0x7F20, 0x6FB7}, "ECC",    transparent,  {always, adm1}).known_as("the emergency numbers")
      .shown_by(emergency_numbers_coding),
    EF({0x7F20, 0x6FC7}, "MBDN",   linear_fixed, {chv1, chv1}).coded_by(dialling_coding(ext6)),
    EF({0x7F20, 0x6FC8}, "EXT6",   linear_fixed, {chv1, chv1}).shown_by(extension_coding),
  };
}
// clang-format on

}  // namespace softcard::telecom
