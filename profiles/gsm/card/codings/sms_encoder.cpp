#include <fmt/format.h>

#include <chrono>
#include <cstdio>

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

Bytes encode_time(std::string text) {
  if (text.empty()) text = "2000-01-01";
  std::ranges::replace(text, 'T', ' ');
  const std::size_t sign = std::min(text.find_first_of("+-Z", 10), text.size());
  std::array<unsigned, 6> parts{};
  std::array<unsigned, 2> zone{};
  const int count =
      std::sscanf(text.substr(0, sign).c_str(), "%4u-%2u-%2u %2u:%2u:%2u", parts.data(), &parts[1],
                  &parts[2], &parts[3], &parts[4], &parts[5]);
  if (sign < text.size()) std::sscanf(text.c_str() + sign + 1, "%2u:%2u", zone.data(), &zone[1]);
  const auto date = std::chrono::year(static_cast<int>(parts[0])) / std::chrono::month(parts[1]) /
                    std::chrono::day(parts[2]);
  const bool sound = count >= 3 && parts[0] >= 1990 && parts[0] < 2090 && date.ok() &&
                     parts[3] < 24 && parts[4] < 60 && parts[5] < 60 && zone[0] < 15 &&
                     zone[1] < 60;
  if (!sound)
    throw UsageError("a time is a real one from 1990 to 2089, such as 2024-05-17 09:30:00 +02:00");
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
