#include "profiles/gsm/card/toolkit/objects.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/gsm/card/codings/alphabet.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm::toolkit {
namespace {

enum Device : std::uint8_t {
  display = 0x02,
  earpiece = 0x03,
  card = 0x81,
  terminal = 0x82,
  network = 0x83
};
enum Scheme : std::uint8_t { packed = 0x00, unpacked = 0x04, wide = 0x08 };

Device destination_of(Type type) {
  if (type == Type::display_text) return display;
  if (type == Type::play_tone) return earpiece;
  return type == Type::set_up_call || type == Type::send_ussd || type == Type::send_sms ? network
                                                                                        : terminal;
}

}  // namespace

Bytes object(std::uint8_t tag, ByteView value) {
  return tlv(tag | tag::must_understand, value);
}

ByteView value_of(const TlvList& objects, std::uint8_t tag) {
  for (const Tlv& item : objects) {
    if ((item.tag | tag::must_understand) == (tag | tag::must_understand)) return item.value;
  }
  return {};
}

// Only one command is ever under way, so each has the number 1.
Bytes command(Type type, std::uint8_t qualifier, ByteView objects) {
  Bytes whole = tlv(tag::proactive,
                    join(object(tag::details, Bytes{1, static_cast<std::uint8_t>(type), qualifier}),
                         object(tag::devices, Bytes{card, destination_of(type)}), objects));
  if (whole.size() > max_command_size)
    throw UsageError(fmt::format(
        "takes {} bytes, and a proactive command has room for 255; shorten it", whole.size()));
  return whole;
}

TlvList objects_of(ByteView command) {
  return objects_in(objects_in(command).find(tag::proactive));
}

Type type_in(const TlvList& objects) {
  return Type{padded(value_of(objects, tag::details), 3, 0)[1]};
}

std::uint8_t qualifier_in(const TlvList& objects) {
  return padded(value_of(objects, tag::details), 3, 0)[2];
}

Bytes response_to(ByteView command, ByteView result) {
  return join(object(tag::details, value_of(objects_of(command), tag::details)),
              object(tag::devices, Bytes{terminal, card}), object(tag::result, result));
}

Bytes encode_text(std::string_view text) {
  const std::optional<Bytes> septets = to_septets(text);
  return septets ? join(Bytes{unpacked}, *septets) : join(Bytes{wide}, to_ucs2(text));
}

// The schemes of GSM 03.38 clauses 4 and 5, as far as they name an alphabet.
std::string decode_text(ByteView value) {
  if (value.empty()) return {};
  const ByteView text = value.subspan(1);
  const unsigned alphabet = value[0] == 0x0F ? 0 : value[0] & (value[0] >= 0xF0 ? 0x04 : 0x0C);
  if (alphabet == wide) return from_ucs2(text);
  if (alphabet != packed) return from_septets(text);
  Bytes septets = unpack(text, 8 * text.size() / 7);
  if (text.size() % 7 == 0 && !septets.empty() && septets.back() == '\r') septets.pop_back();
  return from_septets(septets);
}

}  // namespace softcard::gsm::toolkit
