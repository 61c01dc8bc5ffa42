#include "card-core/text/values.hpp"
#include "profiles/cardos/card/command_table.hpp"
#include "profiles/cardos/card/model/objects.hpp"
#include "profiles/cardos/host/family.hpp"

namespace softcard::cardos {
namespace {

constexpr std::uint8_t backtrack = 0x80;

std::optional<Object> pin_with(const Memory& card, std::uint8_t id) {
  for (const auto& [path, file] : card.files) {
    std::optional<Object> pin = file.is_directory() ? object_in(file, {.id = id}) : std::nullopt;
    if (pin) return pin;
  }
  return std::nullopt;
}

/// OpenSC fills its PINs up with zeros.
Bytes as_stored(const std::optional<Object>& pin, std::string_view typed) {
  if (typed.starts_with("0x")) return from_hex(typed);
  const bool is_filled = pin && pin->data.size() > typed.size() && pin->data.back() == 0;
  return padded(to_bytes(typed), is_filled ? pin->data.size() : typed.size(), 0);
}

Bytes verify(const Memory& card, std::string_view code, std::string_view value) {
  const std::uint8_t id = parse_hex_byte(code, 1, 0x7F);
  return make_apdu({0x00, 0x20, 0, low_byte(backtrack | id)}, as_stored(pin_with(card, id), value));
}

Bytes unblock_pin(const Memory& card, std::string_view code, std::string_view puk,
                  std::string_view new_pin) {
  const std::uint8_t id = parse_hex_byte(code, 1, 0x7F);
  const std::optional<Object> pin = pin_with(card, id);
  const std::optional<Object> unblocker =
      pin ? pin_with(card, pin->access[object_ac::unblock]) : std::nullopt;
  return make_apdu({0x00, 0x2C, 0, low_byte(backtrack | id)},
                   join(as_stored(unblocker, puk), as_stored(pin, new_pin)));
}

std::string_view command_name(const Command& command) {
  const Row* row = find_row(command.cla, command.ins);
  return row != nullptr ? row->name : "";
}

/// What is deciphered is often a key too.
Secrecy secrecy(const Command& command, const Memory& /*memory*/, const Path& /*current*/) {
  enum : std::uint8_t {
    initialize_eeprom = 0x02,
    personalize = 0x08,
    operation = 0x2A,
    put_data = 0xDA,
    object = 0x6E
  };
  constexpr std::uint16_t decipher = 0x8086;
  constexpr std::uint16_t encipher = 0x8680;
  return {.command = command.ins == initialize_eeprom || command.ins == personalize ||
                     (command.ins == put_data && command.p2 == object) ||
                     (command.ins == operation && command.p1p2() == encipher),
          .answer = command.ins == operation && command.p1p2() == decipher};
}

}  // namespace

Dialect dialect() {
  return {.cla = 0,
          .select_p2 = 0,
          .verify = verify,
          .unblock = unblock_pin,
          .command_name = command_name,
          .secrecy = secrecy,
          .retried = [](const Command&, unsigned) { return sw::eeprom_weak; },
          .meanings = {{"6983", "the object is blocked"},
                       {"6984", "the object has the wrong format"},
                       {"6985", "no random number"},
                       {"6A83", "record or object not found"},
                       {"6F81", "the file's checksum is wrong"},
                       {"6F82", "not enough RAM"},
                       {"6F85", "the key has the wrong format"},
                       {"9001", "done, but the EEPROM is weak"},
                       {"9850", "overflow or underflow"}},
          .secured_send = secured_send};
}

}  // namespace softcard::cardos
