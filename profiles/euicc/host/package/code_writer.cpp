#include "profiles/euicc/host/package/code_writer.hpp"

#include "profiles/euicc/card/package/pins.hpp"
#include "profiles/euicc/host/package/file_steps.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::euicc::package {
namespace {

bool has_usual_code(const Memory& form, const std::string& name) {
  const SecretCode* code = form.codes.find(name);
  return code != nullptr && code->value.size() == en726::code_size;
}

unsigned coded_tries(const SecretCode& code) {
  const unsigned most = std::min<unsigned>(code.max_tries, 0x0F);
  return nibbles(most, std::min<unsigned>(code.tries_left, most));
}

unsigned coded_attributes(const SecretCode& code, std::uint8_t reference) {
  unsigned attributes = 0;
  if (code.enabled) attributes |= pin_field::enabled;
  if (!code.attributes.contains(telecom::attribute::unchangeable))
    attributes |= pin_field::may_be_changed;
  if (uicc::may_be_disabled(code, reference)) attributes |= pin_field::may_be_disabled;
  return attributes;
}

}  // namespace

/// The MF has the global ones. A directory further down has only those that it does not inherit.
CodeWriter::Pins CodeWriter::pins_in(const Path& directory) const {
  const File& file = form_.file(directory);
  const Bytes listed = directory.depth() == 1 ? listed_pins(form_, directory) : Bytes();
  Pins pins;
  for (unsigned number = 1; number <= 0xFF; ++number) {
    const std::uint8_t reference = low_byte(number);
    if (uicc::is_local_pin(reference) == directory.is_root() || !is_pin_reference(reference))
      continue;
    const bool is_here = directory.is_root() || std::ranges::count(listed, reference) > 0 ||
                         file.attributes.contains(uicc::pin_attribute(reference));
    if (!is_here) continue;
    const std::string name = uicc::names_of_key(form_, directory, reference).chv;
    if (has_usual_code(form_, name)) pins[reference] = name;
  }
  return pins;
}

// A PUK that has no reference in its name gets that of its PIN, if that is free.
CodeWriter::Pins CodeWriter::number_puks() {
  Pins puks;
  for (unsigned number = 1; number <= 0xFF; ++number) {
    if (!is_puk_reference(number)) continue;
    const std::string name = further_puk_name(low_byte(number));
    if (!has_usual_code(form_, name)) continue;
    puks[low_byte(number)] = name;
    puk_references_[name] = low_byte(number);
  }
  for (const auto& [directory, file] : form_.files) {
    if (!file.is_directory()) continue;
    for (const auto& [pin, name] : pins_in(directory)) {
      const std::string puk = uicc::names_of_key(form_, directory, pin).unblock;
      if (!has_usual_code(form_, puk) || puk_references_.contains(puk)) continue;
      std::uint8_t reference = pin;
      for (unsigned next = 1; !is_puk_reference(reference) || puks.contains(reference); ++next) {
        if (next > 0xFF) throw Error("a package has at most 16 PUKs");
        reference = low_byte(next);
      }
      puks[reference] = puk;
      puk_references_[puk] = reference;
    }
  }
  return puks;
}

void CodeWriter::add_puks() {
  const Pins puks = number_puks();
  TlvBuilder list;
  for (const auto& [reference, name] : puks) {
    const SecretCode& code = form_.codes.at(name);
    TlvBuilder fields;
    add_integer(fields, pin_field::reference, reference);
    fields.add(pin_field::value.tag, code.value);
    add_integer(fields, pin_field::puk_tries, coded_tries(code), pin_field::usual_puk_tries);
    list.add(der::sequence, fields.bytes());
  }
  if (!puks.empty()) elements_.add(element::puk_codes, list.wrapped_in(common_field::body.tag));
}

void CodeWriter::add_pins(const Path& directory, const Pins& pins) {
  TlvBuilder list;
  for (const auto& [reference, name] : pins) {
    const SecretCode& code = form_.codes.at(name);
    TlvBuilder fields;
    add_integer(fields, pin_field::reference, reference);
    fields.add(pin_field::value.tag, code.value);
    const auto puk = puk_references_.find(uicc::names_of_key(form_, directory, reference).unblock);
    if (puk != puk_references_.end()) add_integer(fields, pin_field::puk, puk->second);
    add_integer(fields, pin_field::attributes, coded_attributes(code, reference),
                pin_field::usual_attributes);
    add_integer(fields, pin_field::tries, coded_tries(code), pin_field::usual_tries);
    list.add(der::sequence, fields.bytes());
  }
  elements_.add(element::pin_codes,
                tlv(common_field::body.tag, list.wrapped_in(pin_field::list.tag)));
}

void CodeWriter::add_global_codes() {
  add_puks();
  if (const Pins pins = pins_in(Path()); !pins.empty()) add_pins(Path(), pins);
}

void CodeWriter::add_local_pins(const Path& directory) {
  const Pins pins = pins_in(directory);
  if (pins.empty()) return;
  const auto [place, is_first] = defined_in_.emplace(pins, directory);
  if (is_first) return add_pins(directory, pins);
  const Bytes shared = tlv(pin_field::shared_with.tag, place->second.ids());
  elements_.add(element::pin_codes, tlv(common_field::body.tag, shared));
}

}  // namespace softcard::euicc::package
