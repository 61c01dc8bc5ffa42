#include "profiles/uicc/card/pin_references.hpp"

#include "card-core/tlv.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::uicc {
namespace {

namespace pin_tag {
enum : std::uint8_t { bits = 0x90, usage = 0x95, key = 0x83 };
}

constexpr std::uint8_t adm6 = 0x8A;

bool universal_pin_is_used(const Memory& memory) {
  return en726::chv_names(memory, 1).chv == en726::universal_names.chv;
}

/// PIN2 is local, and the MF belongs to no application.
Bytes own_pin_list(const Memory& memory, const Path& directory) {
  using namespace key_reference;
  Bytes list{pin_tag::bits, 1, 0};
  for (const std::uint8_t reference :
       std::array<std::uint8_t, 5>{pin1, pin2, adm1, adm1 + 1, universal}) {
    if (memory.codes.find(names_of_key(reference).chv) == nullptr ||
        (reference == pin2 && directory.is_root()))
      continue;
    if (reference == universal) append(list, Bytes{pin_tag::usage, 1, 0});
    append(list, Bytes{pin_tag::key, 1, reference});
  }
  return list;
}

}  // namespace

en726::ChvNames names_of_key(std::uint8_t reference) {
  using namespace key_reference;
  if (reference == pin1 || reference == pin2) return en726::chv_names(reference == pin1 ? 1 : 2);
  if (reference == universal) return en726::universal_names;
  const unsigned number = reference & 0x7F;
  if (number < adm1 || number > adm5) return {};
  return {"adm" + std::to_string(number - adm1 + (reference >= adm6 ? 6 : 1)), ""};
}

bool has_key(const gsm::Call& call, std::uint8_t reference) {
  const SecretCode* code = call.memory.codes.find(names_of_key(reference).chv);
  const bool is_a_further_pin =
      reference == key_reference::pin2 || reference == key_reference::universal;
  if (is_a_further_pin && code != nullptr && !code->enabled) return true;
  if (reference >= adm6)
    return code != nullptr && code->level != en726::level::always &&
           call.fulfils(low_nibble(code->level));
  return call.fulfils(gsm::level_of_key(call.memory, reference));
}

// A card without a Universal PIN has only the one environment.
std::uint8_t security_environment(const Memory& memory) {
  const SecretCode* pin = memory.codes.find(en726::chv_names(1).chv);
  const SecretCode* universal = memory.codes.find(en726::universal_names.chv);
  if (pin == nullptr || pin->enabled || universal == nullptr) return 1;
  return universal->enabled && !universal_pin_is_used(memory) ? 1 : 0;
}

// A bit for each key that is enabled, from the top, and then the keys. An import lists those of the
// physical card.
Bytes pin_status(const Memory& memory, const Path& directory) {
  constexpr std::uint8_t in_use = 0x08;
  const auto physical =
      objects_in(memory.file(directory).attribute(attribute::fcp)).find(pin_status_tag);
  Bytes list = physical ? to_bytes(*physical) : own_pin_list(memory, directory);
  const TlvList items = objects_in(list);
  const auto set = [&](const std::uint8_t& byte, unsigned value) {
    list[&byte - list.data()] = low_byte(value);
  };
  const ByteView bits = items.find(pin_tag::bits).value_or(ByteView());
  ByteView usage;
  std::size_t position = 0;
  for (const Tlv& item : items) {
    if (item.tag == pin_tag::usage) usage = item.value;
    if (item.tag != pin_tag::key || item.value.size() != 1) continue;
    const SecretCode* code = memory.codes.find(names_of_key(item.value[0]).chv);
    const unsigned bit = 0x80U >> position % 8;
    if (code != nullptr && position / 8 < bits.size())
      set(bits[position / 8], code->enabled ? bits[position / 8] | bit : bits[position / 8] & ~bit);
    if (code != nullptr && item.value[0] == key_reference::universal && usage.size() == 1)
      set(usage[0], universal_pin_is_used(memory) ? in_use : 0);
    usage = {};
    ++position;
  }
  return list;
}

std::map<std::uint8_t, bool> listed_keys(ByteView pin_status) {
  const TlvList items = objects_in(pin_status);
  const ByteView bits = items.find(pin_tag::bits).value_or(ByteView());
  std::map<std::uint8_t, bool> keys;
  std::size_t position = 0;
  for (const Tlv& item : items) {
    if (item.tag != pin_tag::key || item.value.size() != 1) continue;
    keys[item.value[0]] =
        position / 8 < bits.size() && (bits[position / 8] & 0x80U >> position % 8) != 0;
    ++position;
  }
  return keys;
}

}  // namespace softcard::uicc
