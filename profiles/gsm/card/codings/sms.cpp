#include "profiles/gsm/card/codings/sms.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"

namespace softcard::gsm {
namespace {

/// The first octet of a TPDU.
enum : std::uint8_t { deliver = 0, submit = 1, type_mask = 3, has_header = 0x40 };

constexpr std::size_t time_size = 7;
constexpr std::uint8_t alphanumeric_type = 0x50;

/// Reads on past the end as zeros, and remembers that it did.
class Cursor {
 public:
  explicit Cursor(ByteView bytes) : rest_(bytes) {}

  Bytes take(std::size_t count) {
    const ByteView taken = rest_.first(std::min(count, rest_.size()));
    overrun_ = overrun_ || taken.size() < count;
    rest_ = rest_.subspan(taken.size());
    return padded(taken, count, 0);
  }

  std::uint8_t byte() { return take(1)[0]; }
  std::size_t left() const { return rest_.size(); }
  bool overrun() const { return overrun_; }

 private:
  ByteView rest_;
  bool overrun_ = false;
};

std::string read_party(Cursor& cursor) {
  const std::size_t nibble_count = cursor.byte();
  const Bytes field = cursor.take(1 + (nibble_count + 1) / 2);
  if ((field[0] & 0x70) != alphanumeric_type) return DiallingNumber::decode(field).text();
  return from_septets(unpack(ByteView(field).subspan(1), nibble_count * 4 / 7));
}

std::string read_time(Cursor& cursor) {
  constexpr std::uint8_t west = 0x08;
  const Bytes stamp = cursor.take(time_size);
  const auto number = [](std::uint8_t swapped) {
    return low_nibble(swapped) * 10 + high_nibble(swapped);
  };
  const int year = number(stamp[0]);
  const int quarters = number(low_byte(stamp[6] & ~west));
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02} {}{:02}:{:02}",
                     year + (year >= 90 ? 1900 : 2000), number(stamp[1]), number(stamp[2]),
                     number(stamp[3]), number(stamp[4]), number(stamp[5]),
                     (stamp[6] & west) != 0 ? '-' : '+', quarters / 4, quarters % 4 * 15);
}

enum class Coding { septets, binary, ucs2 };

// GSM 03.38 4
Coding coding_of(std::uint8_t scheme) {
  const std::uint8_t group = high_nibble(scheme);
  if (group == 0x0F) return (scheme & 0x04) != 0 ? Coding::binary : Coding::septets;
  if (group == 0x0E) return Coding::ucs2;
  if (group >= 0x08) return Coding::septets;
  const bool compressed = (scheme & 0x20) != 0;
  if (compressed || (scheme & 0x0C) == 0x04) return Coding::binary;
  return (scheme & 0x0C) == 0x08 ? Coding::ucs2 : Coding::septets;
}

Sms::Part part_in(ByteView header) {
  for (const Tlv& element : TlvList::parse_simple(header).value_or(TlvList())) {
    const std::optional<Sms::Part> part = Sms::Part::in_element(element);
    if (part && part->is_sound()) return *part;
  }
  return {};
}

std::string read_text(Cursor& cursor, Coding coding, bool with_header, Sms::Part& part) {
  const std::size_t length = cursor.byte();
  const Bytes octets = cursor.take(coding == Coding::septets ? (7 * length + 7) / 8 : length);
  const std::size_t header = with_header && !octets.empty() ? 1 + octets[0] : 0;
  if (header > 0 && header <= octets.size())
    part = part_in(ByteView(octets).subspan(1, header - 1));
  if (coding == Coding::septets) {
    return from_septets(
        ByteView(unpack(octets, length)).subspan(std::min(length, (8 * header + 6) / 7)));
  }
  const ByteView body = ByteView(octets).subspan(std::min(length, header));
  return coding == Coding::ucs2 ? from_ucs2(body) : to_hex(body);
}

}  // namespace

// GSM 03.40 9.2.3.24.1 and 9.2.3.24.8: the reference has one byte or two.
std::optional<Sms::Part> Sms::Part::in_element(const Tlv& element) {
  const std::size_t size = element.value.size();
  if ((element.tag != 0x00 || size != 3) && (element.tag != 0x08 || size != 4)) return std::nullopt;
  return Part{static_cast<unsigned>(to_number(element.value.first(size - 2))),
              element.value[size - 2], element.value[size - 1]};
}

const std::vector<std::string_view>& sms_status_names() {
  static const std::vector<std::string_view> names{"read", "unread", "sent", "unsent"};
  return names;
}

std::string_view name_of(Sms::Status status) {
  return sms_status_names()[static_cast<std::size_t>(status) / 2];
}

namespace {

std::optional<Sms> read_message(Cursor& cursor) {
  const std::uint8_t status = cursor.byte();
  if (status % 2 == 0 || status == 0xFF) return std::nullopt;
  Sms sms{.status = static_cast<Sms::Status>(status & 7)};
  const std::uint8_t centre_size = cursor.byte();
  if (centre_size != 0xFF)
    sms.service_centre = DiallingNumber::decode(cursor.take(centre_size)).text();

  const std::uint8_t first = cursor.byte();
  if ((first & type_mask) > submit) return std::nullopt;
  sms.incoming = (first & type_mask) == deliver;
  if (!sms.incoming) cursor.byte();  // Message reference
  sms.party = read_party(cursor);
  cursor.byte();  // Protocol identifier
  const Coding coding = coding_of(cursor.byte());
  if (sms.incoming) {
    sms.time = read_time(cursor);
  } else {
    constexpr std::array<std::size_t, 4> validity_sizes{0, time_size, 1, time_size};
    cursor.take(validity_sizes[first >> 3 & 3]);
  }
  sms.text = read_text(cursor, coding, (first & has_header) != 0, sms.part);
  return cursor.overrun() ? std::nullopt : std::optional(sms);
}

}  // namespace

std::optional<Sms> decode_sms(ByteView record) {
  Cursor cursor(record);
  return read_message(cursor);
}

ByteView pdu_in(ByteView record) {
  Cursor cursor(record);
  return (read_message(cursor) ? record.first(record.size() - cursor.left())
                               : without_trailing(record, 0xFF))
      .subspan(1);
}

}  // namespace softcard::gsm
