#include "profiles/euicc/host/package/ota_writer.hpp"

#include "card-core/bytes.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/ota/instances.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/uicc/card/kept_elements.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {
namespace {

namespace ota = telecom::ota;

/// This is an element with GlobalPlatform's own security domain, personalized, for SCP80.
Bytes usual_domain_element() {
  enum : std::uint8_t {
    privileges = 0x82,
    life_cycle = 0x83,
    parameters = 0xC9,
    of_uicc = 0xEA,
    toolkit = 0x80
  };
  TlvBuilder instance;
  for (const char* aid : {"A0000001515350", "A000000151535041", "A000000151000000"})
    instance.add(domain_field::aid.tag, from_hex(aid));
  instance.add(privileges, from_hex("82DC00")).add_number(life_cycle, 0x0F);
  instance.add(parameters, from_hex("8102 8000"));
  // TS 102 226 8.2.1.3.2.2.1: it has no menu, asks for full security, and has the TAR B20100.
  instance.add(of_uicc, tlv(toolkit, from_hex("01 00 00 00 00 020116 03B20100 00")));
  const Bytes header = tlv(common_field::header.tag, tlv(common_field::mandated.tag, {}));
  return tlv(element::security_domain,
             join(header, instance.wrapped_in(domain_field::instance.tag)));
}

Bytes key_object(const ota::KeySet& set, std::uint8_t id) {
  // GlobalPlatform 11.1.9: both are for the commands and the responses of secure messaging.
  enum : std::uint8_t { for_cipher = 0x38, for_checksum = 0x34 };
  const bool is_kic = id == domain_field::kic;
  const Bytes& key = is_kic ? set.kic : set.kid;
  if (key.empty()) return {};
  TlvBuilder component;
  component.add_number(domain_field::key_type.tag,
                       set.is_aes ? domain_field::aes : domain_field::des);
  component.add(domain_field::key_data.tag, key);
  TlvBuilder fields;
  fields.add_number(domain_field::key_usage.tag, is_kic ? for_cipher : for_checksum);
  fields.add_number(domain_field::key_id.tag, id)
      .add_number(domain_field::key_version.tag, set.number);
  const bool is_first = is_kic || set.kic.empty();
  if (is_first && set.counter != 0)
    fields.add_number(domain_field::key_counter.tag, set.counter, ota::counter_size);
  fields.add(domain_field::components.tag, component.wrapped_in(der::sequence));
  return fields.wrapped_in(der::sequence);
}

/// Puts the card's key sets before the keys that the element has kept.
Bytes domain_with_keys(ByteView domain, const Memory& form) {
  const TlvList kept = objects_in(domain).inside(element::security_domain);
  Bytes keys;
  for (unsigned number = 1; number <= ota::key_sets; ++number) {
    const ota::KeySet set = ota::key_set(form, number);
    append(keys, join(key_object(set, domain_field::kic), key_object(set, domain_field::kid)));
  }
  append(keys, kept.find(domain_field::keys.tag).value_or(ByteView()));
  TlvBuilder fields;
  for (const auto& [tag, value] : kept) {
    if (tag != domain_field::keys.tag) fields.add(tag, value);
    if (tag == domain_field::instance.tag) fields.add_unless_empty(domain_field::keys.tag, keys);
  }
  return fields.wrapped_in(element::security_domain);
}

/// A card without a list answers to whole ranges of TARs. These are the ones in use.
std::vector<ota::Instance> usual_instances() {
  const auto aid = [](std::uint8_t number) {
    return join(Bytes{0xF0}, to_bytes("softcard"), Bytes{number});
  };
  return {{.aid = aid(1), .tars = {0xB00000, 0xB00010, 0xB00120, 0xB00130}},
          {.aid = aid(2),
           .tars = {0xB00001, 0xB00011, 0xB00140},
           .access = {.application = uicc::path::usim.id()}}};
}

Bytes coded_domain(telecom::AccessDomain domain) {
  if (!domain) return {rfm_field::full_access};
  if (*domain == 0) return {rfm_field::no_access};
  return join(Bytes{rfm_field::by_rights}, from_number(*domain, 3));
}

void add_rfm_instance(ElementList& elements, const Memory& form, const ota::Instance& instance) {
  const telecom::RemoteAccess& access = instance.access;
  const File* adf = access.application ? form.files.find(Path{*access.application}) : nullptr;
  if (access.application && (adf == nullptr || !uicc::is_application(*adf))) return;
  TlvBuilder tars;
  for (const std::uint32_t tar : instance.tars)
    tars.add_number(der::octet_string, tar, ota::instance_tar_size);
  const std::uint8_t minimum =
      ota::higher_security(ota::minimum_security(form), instance.minimum.value_or(0));
  TlvBuilder fields;
  fields.add(domain_field::aid.tag, instance.aid);
  fields.add_unless_empty(rfm_field::tars.tag, tars.bytes());
  fields.add_number(rfm_field::minimum.tag, minimum);
  fields.add(der::octet_string, coded_domain(access.on_card.files));
  fields.add(der::octet_string, coded_domain(access.on_card.administration));
  if (adf != nullptr) {
    TlvBuilder in_adf;
    in_adf.add(rfm_field::adf_aid.tag, adf->attribute(uicc::attribute::aid));
    in_adf.add(rfm_field::adf_files.tag, coded_domain(access.in_application.files));
    in_adf.add(rfm_field::adf_administration.tag,
               coded_domain(access.in_application.administration));
    fields.add(rfm_field::adf.tag, in_adf.bytes());
  }
  elements.add(element::rfm, fields.bytes());
}

}  // namespace

void add_remote_management(ElementList& elements, const Memory& form) {
  std::vector<Bytes> rest;
  for (uicc::KeptElement& kept : uicc::kept_elements(form)) {
    const bool is_header = starts_with(kept.coded, Bytes{element::header});
    if (kept.application.is_root() && !is_header) rest.push_back(std::move(kept.coded));
  }
  auto domain = std::ranges::find_if(
      rest, [](const Bytes& coded) { return starts_with(coded, Bytes{element::security_domain}); });
  const bool has_keys = ota::has_keys(form);
  if (domain == rest.end() && has_keys) domain = rest.insert(rest.begin(), usual_domain_element());
  if (domain != rest.end()) *domain = domain_with_keys(*domain, form);
  for (const Bytes& coded : rest) elements.add_again(coded);

  std::optional<std::vector<ota::Instance>> instances = ota::instances_of(form);
  if (!instances && has_keys) instances = usual_instances();
  if (!instances) return;
  for (const ota::Instance& instance : *instances) add_rfm_instance(elements, form, instance);
}

}  // namespace softcard::euicc::package
