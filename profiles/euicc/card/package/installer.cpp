#include "profiles/euicc/card/package/installer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/arrangement.hpp"
#include "profiles/euicc/card/package/difference.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/file_elements.hpp"
#include "profiles/euicc/card/package/header.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/card.hpp"

namespace softcard::euicc::package {
namespace {

constexpr std::string_view family_of_profiles = "uicc";

std::string applet_summary(const Fields& element) {
  constexpr Field load_block{0xA1, "loadBlock"};
  constexpr Field instances{0xA2, "instanceList"};
  std::vector<std::string> parts;
  if (element.find(load_block))
    parts.push_back("Java Card package " +
                    to_hex(element.inside(load_block).get(domain_field::aid)));
  for (const Tlv& instance : Fields(element.find(instances).value_or(ByteView()), instances.name))
    parts.push_back("applet " + to_hex(instance_aid_in(Fields(instance.value, "an instance"))));
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// The number of an element counts only in the package that it came in.
Bytes without_number(ByteView coded) {
  Bytes elements;
  for (const auto& [tag, value] : objects_in(coded)) {
    TlvBuilder fields;
    for (const Tlv& field : objects_in(value)) {
      const bool is_header = fields.bytes().empty();
      const bool is_mandated =
          is_header && objects_in(field.value).find(common_field::mandated.tag);
      const Bytes header = is_mandated ? tlv(common_field::mandated.tag, {}) : Bytes();
      fields.add(field.tag, is_header ? ByteView(header) : field.value);
    }
    append(elements, fields.wrapped_in(tag));
  }
  return elements;
}

/// Our own element can say anything that an image can, so what it leaves is checked like one.
void check_is_uicc(const Memory& memory) try {
  for (const char* needed : {value_name::made_from, value_name::atr, telecom::value::phase,
                             telecom::value::characteristics, telecom::value::memory})
    memory.value(needed);
  telecom::keys_of(memory);
  if (memory.text(value_name::family) != family_of_profiles) throw Error("its family is another");
  if (memory.files.rows().size() > most_files || telecom::used_memory(memory) > largest_profile)
    throw Error("a profile has at most 4096 files, and 1 MiB in them");
  if (!memory.file(Path()).is_directory()) throw Error("its MF is no directory");
  uicc::make_card(Nvm(memory))->reset();
} catch (const Error& failure) {
  fail(Status::bad_values, std::string("softcard's own element leaves no UICC: ") + failure.what());
}

}  // namespace

Installer::Installer(ByteView header) : header_(header, "the header") {
  check_header(header_);
  if (std::optional<uicc::KeptElement> rest = rest_of_header(header_))
    kept_.push_back(std::move(*rest));
}

void Installer::install(const Tlv& whole, const Fields& fields, bool is_mandated) {
  switch (whole.tag) {
    case element::end: return;
    case element::puk_codes: return pins_.add_puks(fields);
    case element::pin_codes: return pins_.add_pins(fields, pin_context_, files_);
    case element::aka_parameter: return authentication_.add(fields, files_);
    case element::cdma_parameter:
      return keep(whole, "CDMA keys", files_.latest_application(Naa::none));
    case element::security_domain: return keep(remote_management_.add_domain(fields));
    case element::application: return keep(whole, applet_summary(fields));
    case element::non_standard: return install_non_standard(whole, fields, is_mandated);
    case element::rfm:
      if (auto summary = remote_management_.add_instance(fields, files_)) keep(whole, *summary);
      return;
    case element::file_management:
      pin_context_ = install_file_management(files_, memory_, fields).value_or(pin_context_);
      return;
    default: return install_files(whole, fields, is_mandated);
  }
}

void Installer::install_files(const Tlv& whole, const Fields& fields, bool is_mandated) {
  if (whole.tag == element::iot || whole.tag == element::opt_iot)
    fail(Status::pe_not_supported, "the card lacks the templates of an IoT minimal profile");
  const FileTemplate* source = template_of(whole.tag);
  if (source == nullptr) {
    const std::string name = fmt::format("elements with the tag {:02X}", whole.tag);
    if (is_mandated) fail(Status::pe_not_supported, "it is mandated, and the card lacks " + name);
    return keep(whole, fmt::format("an element with the tag {:02X}", whole.tag));
  }
  const ByteView id = fields.get(common_field::template_id);
  const std::optional<unsigned> version = source->version_in(id);
  if (!version) {
    if (is_mandated)
      fail(Status::template_not_supported, "the card lacks the template " + oid_text(id));
    return keep(whole, "the files of the template " + oid_text(id));
  }
  pin_context_ = install_template(files_, *source, *version, fields).value_or(pin_context_);
}

void Installer::install_non_standard(const Tlv& whole, const Fields& fields, bool is_mandated) {
  const ByteView issuer = fields.get(non_standard_field::issuer);
  if (std::ranges::equal(issuer, difference_issuer())) {
    if (difference_) fail(Status::bad_values, "softcard's own element is there twice");
    difference_ = fields.get(non_standard_field::content);
    return;
  }
  if (is_mandated)
    fail(Status::pe_not_supported,
         "it is mandated, and only its issuer " + oid_text(issuer) + " knows it");
  keep(whole, "a non-standard element of " + oid_text(issuer));
}

void Installer::keep(uicc::KeptElement element) {
  if (kept_.size() == uicc::most_kept_elements)
    fail(Status::not_enough_memory, "the card stores at most 99 elements that it cannot run");
  element.coded = without_number(element.coded);
  kept_.push_back(std::move(element));
}

void Installer::keep(const Tlv& whole, std::string summary, const Path& application) {
  keep({.summary = std::move(summary),
        .application = application,
        .coded = tlv(whole.tag, whole.value)});
}

// A package says nothing about the chip, which is then that of the template `usim`.
void Installer::give_chip_values() {
  constexpr std::size_t room_for_new_files = 32768;
  const std::size_t size =
      std::min(telecom::used_memory(memory_) + room_for_new_files, largest_profile);
  auto& values = memory_.values;
  values.put(value_name::family, to_bytes(family_of_profiles));
  values.put(value_name::made_from, to_bytes("usim"));
  values.put(value_name::atr, from_hex("3B9F96801FC78031E073FE211B67736F667455494D8F"));
  values.put(telecom::value::phase, {0x02});
  values.put(telecom::value::characteristics, {0x31});
  values.put(telecom::value::memory, from_number(size, sizeof(std::uint32_t)));
  values.put(telecom::value::profile_type,
             to_bytes(header_.find(header_field::profile_type).value_or(ByteView())));
}

Memory Installer::finish() {
  files_.finish();
  take_iccid(memory_, header_);
  name_files(memory_);
  move_content_to_sim(memory_);
  pins_.finish(memory_);
  authentication_.finish(memory_, files_);
  remote_management_.finish(memory_);
  uicc::store_kept_elements(memory_, kept_);
  give_chip_values();
  if (difference_) apply_difference(memory_, *difference_);
  memory_.keep_changes();
  if (difference_) check_is_uicc(memory_);
  return std::move(memory_);
}

}  // namespace softcard::euicc::package
