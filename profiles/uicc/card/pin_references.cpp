#include "profiles/uicc/card/pin_references.hpp"

#include "card-core/tlv.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/uicc/card/fcp.hpp"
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

/// A PIN status template has a bit for each key that is enabled, from the top, and then the keys.
std::uint8_t bit_of_key(std::size_t position) {
  return low_byte(0x80U >> position % 8);
}

bool is_key_object(const Tlv& object) {
  return object.tag == pin_tag::key && object.value.size() == 1;
}

/// Gives the name that the nearest directory has for a further PIN, or nothing.
std::string further_pin(const Memory& memory, Path directory, std::uint8_t reference) {
  const bool can_be_one = is_local_pin(reference) || is_application_pin(reference);
  if (!can_be_one || reference == key_reference::pin1) return "";
  const std::string attribute = pin_attribute(reference);
  while (true) {
    const File* file = memory.files.find(directory);
    if (file != nullptr && !file->attribute(attribute).empty())
      return to_text(file->attribute(attribute));
    if (directory.is_root()) return "";
    directory = directory.parent();
  }
}

Bytes given_pin_list(ByteView references) {
  TlvBuilder list;
  list.add(pin_tag::bits, Bytes((references.size() + 7) / 8));
  for (const std::uint8_t reference : references) list.add_number(pin_tag::key, reference);
  return list.bytes();
}

/// PIN2 is local, and the MF belongs to no application.
Bytes own_pin_list(const Memory& memory, const Path& directory) {
  using namespace key_reference;
  const ByteView given = memory.file(directory).attribute(attribute::listed_keys);
  if (!given.empty()) return given_pin_list(given);
  constexpr std::array<std::uint8_t, 5> references{pin1, pin2, adm1, adm2, universal};
  TlvBuilder list;
  list.add_number(pin_tag::bits, 0);
  for (const std::uint8_t reference : references) {
    if (memory.codes.find(names_of_key(reference).chv) == nullptr) continue;
    if (reference == pin2 && directory.is_root()) continue;
    if (reference == universal) list.add_number(pin_tag::usage, 0);
    list.add_number(pin_tag::key, reference);
  }
  return list.bytes();
}

}  // namespace

en726::ChvNames names_of_key(std::uint8_t reference) {
  using namespace key_reference;
  constexpr std::uint8_t local_bit = 0x80;
  if (reference == pin1) return en726::chv_names(1);
  if (reference == pin2) return en726::chv_names(2);
  if (reference == universal) return en726::universal_names;
  const unsigned global = reference & ~local_bit;
  if (global < adm1 || global > adm5) return {};
  const unsigned first_number = reference >= adm6 ? 6 : 1;
  return {.chv = "adm" + std::to_string(first_number + global - adm1)};
}

std::string pin_attribute(std::uint8_t reference) {
  return "pin_" + byte_to_hex(reference);
}

en726::ChvNames names_of_key(const Memory& memory, const Path& directory, std::uint8_t reference) {
  en726::ChvNames names{.chv = further_pin(memory, directory, reference)};
  if (names.chv.empty() || names.chv == names_of_key(reference).chv)
    names = names_of_key(reference);
  return telecom::with_own_unblock_code(memory, std::move(names));
}

bool may_be_disabled(const SecretCode& code, std::uint8_t reference) {
  const auto given = code.attributes.find(telecom::attribute::may_be_disabled);
  if (given != code.attributes.end()) return !all_equal(given->second, 0);
  return reference == key_reference::pin1 || reference == key_reference::universal;
}

bool has_application_pin(const telecom::Call& call, const Path& application) {
  const ByteView listed = call.memory.file(application).attribute(attribute::listed_keys);
  const auto pin = std::ranges::find_if(listed, is_application_pin);
  return has_key(call, pin != listed.end() ? *pin : low_byte(key_reference::pin1));
}

bool has_key(const telecom::Call& call, std::uint8_t reference) {
  // Class A0 can present only the one CHV2.
  const Path& directory = call.selection.directory;
  const bool is_for_sim = call.command.cla == telecom::gsm_class;
  const std::string further = is_for_sim ? "" : further_pin(call.memory, directory, reference);
  if (!further.empty()) {
    const SecretCode* pin = call.memory.codes.find(further);
    return pin != nullptr && (!pin->enabled || call.session.rights[low_nibble(pin->level)]);
  }
  const SecretCode* code = call.memory.codes.find(names_of_key(reference).chv);
  if (code != nullptr && !code->enabled && reference != key_reference::pin1 &&
      (reference == key_reference::pin2 || may_be_disabled(*code, reference)))
    return true;
  if (reference >= adm6)
    return code != nullptr && code->level != en726::level::always &&
           call.fulfils(low_nibble(code->level));
  return call.fulfils(telecom::level_of_key(call.memory, reference));
}

// A card without a Universal PIN has only the one environment.
std::uint8_t security_environment(const Memory& memory) {
  const SecretCode* pin = memory.codes.find(en726::chv_names(1).chv);
  const SecretCode* universal = memory.codes.find(en726::universal_names.chv);
  if (pin == nullptr || pin->enabled || universal == nullptr) return 1;
  return universal->enabled && !universal_pin_is_used(memory) ? 1 : 0;
}

// An imported directory lists the keys of the physical card.
Bytes pin_status(const Memory& memory, const Path& directory) {
  constexpr std::uint8_t in_use = 0x08;
  const auto physical = imported_objects(memory.file(directory)).find(pin_status_tag);
  Bytes list = physical ? to_bytes(*physical) : own_pin_list(memory, directory);
  // The list is changed where it stands, so that a physical card's coding stays.
  const auto writable = [&](const std::uint8_t& byte) -> std::uint8_t& {
    return list[&byte - list.data()];
  };
  const TlvList objects = objects_in(list);
  const ByteView bits = objects.find(pin_tag::bits).value_or(ByteView());
  ByteView usage;
  std::size_t position = 0;
  for (const Tlv& object : objects) {
    if (object.tag == pin_tag::usage) usage = object.value;
    if (!is_key_object(object)) continue;
    const std::uint8_t reference = object.value[0];
    const SecretCode* code = memory.codes.find(names_of_key(memory, directory, reference).chv);
    if (code != nullptr && position / 8 < bits.size()) {
      std::uint8_t& byte = writable(bits[position / 8]);
      byte = low_byte(byte & ~bit_of_key(position));
      if (code->enabled) byte |= bit_of_key(position);
    }
    if (code != nullptr && reference == key_reference::universal && usage.size() == 1)
      writable(usage[0]) = universal_pin_is_used(memory) ? in_use : 0;
    usage = {};
    ++position;
  }
  return list;
}

std::map<std::uint8_t, bool> listed_keys(ByteView pin_status) {
  const TlvList objects = objects_in(pin_status);
  const ByteView bits = objects.find(pin_tag::bits).value_or(ByteView());
  std::map<std::uint8_t, bool> keys;
  std::size_t position = 0;
  for (const Tlv& object : objects) {
    if (!is_key_object(object)) continue;
    const std::uint8_t byte = position / 8 < bits.size() ? bits[position / 8] : 0;
    keys[object.value[0]] = (byte & bit_of_key(position)) != 0;
    ++position;
  }
  return keys;
}

}  // namespace softcard::uicc
