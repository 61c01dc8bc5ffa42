#include "profiles/euicc/card/package/pins.hpp"

#include "card-core/access_rules.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::euicc::package {
namespace {

[[noreturn]] void refuse_further_pin() {
  fail(Status::not_enough_memory,
       "a profile has at most 6 PINs beside PIN1, one PIN2 and ADM1 to ADM5");
}

std::uint8_t reference_in(const Fields& fields, const Field& field, bool (*is_valid)(unsigned)) {
  const std::uint8_t reference = low_byte(number_in(fields.get(field), field.name, 0xFF));
  if (!is_valid(reference))
    fail(Status::bad_values, byte_to_hex(reference) + " is no " + std::string(field.name));
  return reference;
}

SecretCode code_in(const Fields& fields, const Field& tries_field, unsigned usual_tries) {
  const unsigned tries = fields.number_or(tries_field, usual_tries);
  SecretCode code{.value = to_bytes(fields.get(pin_field::value)),
                  .max_tries = high_nibble(low_byte(tries)),
                  .tries_left = low_nibble(low_byte(tries))};
  if (tries > 0xFF || code.tries_left > code.max_tries)
    fail(Status::bad_values, "a code has more tries left than it can have");
  return code;
}

/// Only what differs from the card's usual codes becomes an attribute.
void take_pin_attributes(SecretCode& code, std::uint8_t reference, unsigned attributes) {
  code.enabled = (attributes & pin_field::enabled) != 0;
  if ((attributes & pin_field::may_be_changed) == 0)
    code.attributes[telecom::attribute::unchangeable] = {};
  const bool may_be_disabled = (attributes & pin_field::may_be_disabled) != 0;
  if (may_be_disabled != uicc::may_be_disabled(code, reference))
    code.attributes[telecom::attribute::may_be_disabled] = {low_byte(may_be_disabled ? 1 : 0)};
}

/// A terminal would take a key that is listed and missing for one that is disabled. Some, such as
/// wpa_supplicant, take the first key for the application's PIN, where TS.48 lists PIN2.
void settle_listed_keys(Memory& memory, const Path& directory) {
  auto& attributes = memory.files.edit(directory).attributes;
  const auto listed = attributes.find(uicc::attribute::listed_keys);
  if (listed == attributes.end()) return;
  std::erase_if(listed->second, [&](std::uint8_t reference) {
    return memory.codes.find(uicc::names_of_key(memory, directory, reference).chv) == nullptr;
  });
  std::stable_partition(listed->second.begin(), listed->second.end(), uicc::is_application_pin);
  if (listed->second.empty()) attributes.erase(listed);
}

}  // namespace

// TS 102 221 table 9.3
bool is_puk_reference(unsigned reference) {
  return uicc::is_application_pin(low_byte(reference)) || uicc::is_local_pin(low_byte(reference));
}

bool is_pin_reference(unsigned reference) {
  return is_puk_reference(reference) ||
         uicc::names_of_key(low_byte(reference)).chv.starts_with("adm");
}

std::string further_puk_name(std::uint8_t reference) {
  return "puk_" + byte_to_hex(reference);
}

void Pins::add_puks(const Fields& element) {
  for (const Tlv& item : element.inside(common_field::body)) {
    const Fields fields(item.value, "a PUK");
    const std::uint8_t reference = reference_in(fields, pin_field::reference, is_puk_reference);
    const SecretCode code = code_in(fields, pin_field::puk_tries, pin_field::usual_puk_tries);
    if (!puks_.emplace(reference, code).second)
      fail(Status::bad_values, "the PUK " + byte_to_hex(reference) + " is there twice");
  }
}

void Pins::add_pins(const Fields& element, const Path& directory, const FileSystem& files) {
  const Fields choice = element.inside(common_field::body);
  if (const auto source = choice.find(pin_field::shared_with))
    return share(files.directory_at(*source), directory);
  for (const Tlv& item : choice.inside(pin_field::list))
    add_pin(Fields(item.value, "a PIN"), directory);
}

void Pins::add_pin(const Fields& fields, const Path& directory) {
  Pin pin{.reference = reference_in(fields, pin_field::reference, is_pin_reference),
          .code = code_in(fields, pin_field::tries, pin_field::usual_tries)};
  constexpr std::size_t most_pins = 13;
  if (pins_.size() == most_pins) refuse_further_pin();
  pin.home = uicc::is_local_pin(pin.reference) ? directory : Path();
  pin.directories = {pin.home};
  if (find(pin.reference, pin.home) != nullptr)
    fail(Status::bad_values, "the PIN " + byte_to_hex(pin.reference) + " is there twice");
  if (fields.find(pin_field::puk)) {
    const std::uint8_t puk = reference_in(fields, pin_field::puk, is_puk_reference);
    if (!puks_.contains(puk))
      fail(Status::pin_code_missing, "no element before it has the PUK " + byte_to_hex(puk));
    pin.puk = puk;
  }
  take_pin_attributes(pin.code, pin.reference,
                      fields.number_or(pin_field::attributes, pin_field::usual_attributes));
  pins_.push_back(std::move(pin));
}

void Pins::share(const Path& source, const Path& directory) {
  bool has_any = false;
  for (Pin& pin : pins_) {
    if (!pin.directories.contains(source)) continue;
    has_any = true;
    if (uicc::is_local_pin(pin.reference) && find(pin.reference, directory) == nullptr)
      pin.directories.insert(directory);
  }
  if (!has_any) fail(Status::pin_code_missing, source.text() + " has no PINs to share");
}

const Pins::Pin* Pins::find(std::uint8_t reference, const Path& directory) const {
  for (const Pin& pin : pins_) {
    if (pin.reference == reference && pin.directories.contains(directory)) return &pin;
  }
  return nullptr;
}

const Pins::Pin* Pins::pin2() const {
  if (const Pin* of_usim = find(key_reference::pin2, uicc::path::usim)) return of_usim;
  if (const Pin* of_all = find(key_reference::pin2, Path())) return of_all;
  const auto first = std::ranges::find(pins_, low_byte(key_reference::pin2), &Pin::reference);
  return first != pins_.end() ? &*first : nullptr;
}

std::string Pins::puk_name(std::uint8_t reference) const {
  const Pin* first = find(key_reference::pin1, Path());
  const Pin* second = pin2();
  if (first != nullptr && first->puk == reference) return en726::chv_names(1).unblock;
  if (second != nullptr && second->puk == reference) return en726::chv_names(2).unblock;
  return further_puk_name(reference);
}

/// The card's usual codes keep their names. Any other is named after its reference and its place.
en726::ChvNames Pins::names_of(const Pin& pin) const {
  en726::ChvNames usual = uicc::names_of_key(pin.reference);
  if (!usual.chv.empty() && (!uicc::is_local_pin(pin.reference) || &pin == pin2())) return usual;
  const std::string place = pin.home.is_root() ? "" : '_' + to_hex(pin.home.ids());
  return {.chv = uicc::pin_attribute(pin.reference) + place};
}

void Pins::store_codes(Memory& memory) const {
  for (const auto& [reference, code] : puks_) memory.codes.put(puk_name(reference), code);
  // A right is a level. These levels are those of no key reference.
  en726::Level free_level = en726::level::first_administrative;
  for (const Pin& pin : pins_) {
    const en726::ChvNames names = names_of(pin);
    SecretCode code = pin.code;
    code.level = telecom::level_of_key(memory, pin.reference);
    if (code.level == en726::level::never || names.chv != uicc::names_of_key(pin.reference).chv) {
      if (free_level == en726::level::adm1) refuse_further_pin();
      code.level = free_level++;
    }
    const std::string puk = pin.puk ? puk_name(*pin.puk) : names.unblock;
    if (puk != names.unblock) code.attributes[telecom::attribute::unblocked_by] = to_bytes(puk);
    memory.codes.put(names.chv, std::move(code));
  }
}

// A directory comes after those above it, and so names only the codes that it does not inherit.
void Pins::finish(Memory& memory) const {
  store_codes(memory);
  for (const auto& [directory, file] : memory.files) {
    if (!file.is_directory()) continue;
    for (const Pin& pin : pins_) {
      if (!pin.directories.contains(directory)) continue;
      const std::string name = names_of(pin).chv;
      if (uicc::names_of_key(memory, directory, pin.reference).chv != name)
        memory.files.edit(directory).attributes[uicc::pin_attribute(pin.reference)] =
            to_bytes(name);
    }
    settle_listed_keys(memory, directory);
  }
}

}  // namespace softcard::euicc::package
