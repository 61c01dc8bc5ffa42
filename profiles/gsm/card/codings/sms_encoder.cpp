#include <fmt/format.h>

#include <charconv>
#include <chrono>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/codings/sms.hpp"

namespace softcard::gsm {
namespace {

constexpr std::size_t user_data_size = 140;
constexpr std::size_t part_header_size = 6;

DiallingNumber short_number(std::string_view text) {
  DiallingNumber number = DiallingNumber::parse(text);
  if (number.digits.size() > digits_in_record)
    throw UsageError("a number in a message has at most 20 digits");
  return number;
}

Bytes encode_party(const std::string& party) {
  if (party.find_first_not_of("0123456789+*#()-./ ") == party.npos) {
    const DiallingNumber number = short_number(party);
    return join(Bytes{low_byte(number.digits.size())}, number.encode());
  }
  const std::optional<Bytes> name = to_septets(party);
  if (!name || name->size() > 11)
    throw UsageError("a sender's name has at most 11 characters of the GSM alphabet");
  return join(Bytes{low_byte((7 * name->size() + 3) / 4), 0xD0}, pack(*name));
}

/// Without the T of ISO 8601, and without a name for the zone 0.
std::string canonical_time(std::string_view given) {
  given = trimmed(given);
  for (const std::string_view zone : {"utc", "gmt", "z"}) {
    if (given.size() > zone.size() && is_word(given.substr(given.size() - zone.size()), zone))
      given.remove_suffix(zone.size());
  }
  std::string text(given);
  std::ranges::replace_if(
      text, [](char letter) { return letter == 'T' || letter == 't'; }, ' ');
  return text;
}

/// The numbers of a text that has the form of `layout`, in which # stands for a run of digits. The
/// text may end early.
std::optional<std::vector<unsigned>> numbers_in(std::string_view text, std::string_view layout) {
  std::vector<unsigned> numbers;
  for (text = trimmed(text); !text.empty() && !layout.empty(); layout.remove_prefix(1)) {
    const char* end =
        layout[0] == '#'
            ? std::from_chars(text.data(), text.data() + text.size(), numbers.emplace_back()).ptr
            : text.data() + (text[0] == layout[0] ? 1 : 0);
    if (end == text.data()) return std::nullopt;
    text.remove_prefix(end - text.data());
    while (layout[0] != '#' && text.starts_with(' ')) text.remove_prefix(1);
  }
  return text.empty() ? std::optional(numbers) : std::nullopt;
}

Bytes encode_time(std::string text) {
  constexpr const char* advice =
      "a time is a real one from 1990 to 2089, such as 2024-05-17 09:30:00 +02:00";
  text = text.empty() ? "2000-01-01" : canonical_time(text);
  const std::size_t sign = std::min(text.find_first_of("+-", 10), text.size());
  const std::string_view offset =
      trimmed(std::string_view(text).substr(std::min(sign + 1, text.size())));
  auto given = numbers_in(text.substr(0, sign), "#-#-# #:#:#.#");
  auto given_zone = numbers_in(offset, "#:#");
  if (!given || given->size() < 3 || !given_zone) throw UsageError(advice);
  std::vector<unsigned> parts = std::move(*given);
  std::vector<unsigned> zone = std::move(*given_zone);
  if (zone.size() == 1 && offset.size() == 4) zone = {zone[0] / 100, zone[0] % 100};
  parts.resize(6);
  zone.resize(2);
  const auto date = std::chrono::year(static_cast<int>(parts[0])) / std::chrono::month(parts[1]) /
                    std::chrono::day(parts[2]);
  const bool sound = parts[1] <= 12 && parts[2] <= 31 && parts[0] >= 1990 && parts[0] < 2090 &&
                     date.ok() && parts[3] < 24 && parts[4] < 60 && parts[5] < 60 && zone[0] < 15 &&
                     zone[1] < 60;
  if (!sound) throw UsageError(advice);
  const auto swapped = [](unsigned number) { return nibbles(number % 10, number / 10 % 10); };
  Bytes stamp;
  for (const unsigned part : parts) stamp.push_back(swapped(part));
  stamp.push_back(swapped(4 * zone[0] + zone[1] / 15) | (text[sign] == '-' ? 0x08 : 0));
  return stamp;
}

/// Never inside an escape sequence or a surrogate pair.
std::vector<ByteView> split(ByteView text, bool septets) {
  if (text.size() <= (septets ? user_data_size * 8 / 7 : user_data_size)) return {text};
  const std::size_t room = user_data_size - part_header_size;
  std::vector<ByteView> parts;
  while (!text.empty()) {
    std::size_t size = std::min(text.size(), septets ? room * 8 / 7 : room);
    if (size < text.size() && septets && text[size - 1] == 0x1B) size -= 1;
    if (size < text.size() && !septets && (text[size - 2] & 0xFC) == 0xD8) size -= 2;
    parts.push_back(text.first(size));
    text = text.subspan(size);
  }
  return parts;
}

Bytes user_data(ByteView header, ByteView text, bool septets) {
  if (!septets) return join(Bytes{low_byte(header.size() + text.size())}, header, text);
  const Bytes all = join(Bytes((8 * header.size() + 6) / 7), text);
  Bytes octets = pack(all);
  std::ranges::copy(header, octets.begin());
  return join(Bytes{low_byte(all.size())}, octets);
}

}  // namespace

std::vector<Bytes> encode_sms(const Sms& sms, std::uint8_t reference) {
  enum : std::uint8_t { deliver = 0x04, submit = 0x01, has_header = 0x40, ucs2_scheme = 0x08 };
  const std::optional<Bytes> septets = to_septets(sms.text);
  const Bytes text = septets ? *septets : to_ucs2(sms.text);
  const std::vector<ByteView> parts = split(text, septets.has_value());
  const Bytes centre =
      sms.service_centre.empty() ? Bytes() : short_number(sms.service_centre).encode();

  std::vector<Bytes> records;
  for (const ByteView part : parts) {
    const Bytes header =
        parts.size() == 1
            ? Bytes()
            : Bytes{5, 0, 3, reference, low_byte(parts.size()), low_byte(records.size() + 1)};
    const auto first =
        low_byte((sms.incoming ? deliver : submit) + (header.empty() ? 0 : has_header));
    records.push_back(join(Bytes{static_cast<std::uint8_t>(sms.status), low_byte(centre.size())},
                           centre, sms.incoming ? Bytes{first} : Bytes{first, 0},
                           encode_party(sms.party), Bytes{0, low_byte(septets ? 0 : ucs2_scheme)},
                           sms.incoming ? encode_time(sms.time) : Bytes(),
                           user_data(header, part, septets.has_value())));
  }
  return records;
}

}  // namespace softcard::gsm
