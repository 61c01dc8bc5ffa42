#include "profiles/euicc/card/package/remote_management.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"

namespace softcard::euicc::package {
namespace {

namespace ota = telecom::ota;

/// Some fields share a tag, and go by their order.
std::vector<ByteView> values_with(const Fields& fields, const Field& field) {
  std::vector<ByteView> values;
  for (const auto& [tag, value] : fields) {
    if (tag == field.tag) values.push_back(field.checked(value));
  }
  return values;
}

/// Gives false for a mechanism that the card lacks.
bool take_access_domain(telecom::AccessDomain& domain, ByteView coded) {
  constexpr std::size_t size_with_rights = 4;
  if (coded.empty()) return false;
  if (coded[0] == rfm_field::no_access) domain = 0;
  if (coded[0] == rfm_field::by_rights && coded.size() == size_with_rights)
    domain = static_cast<std::uint32_t>(to_number(coded.subspan(1)));
  return coded[0] == rfm_field::full_access || domain.has_value();
}

}  // namespace

ByteView instance_aid_in(const Fields& instance) {
  const std::vector<ByteView> aids = values_with(instance, domain_field::aid);
  if (aids.size() < 3) fail(Status::invalid_request_format, "an instance lacks its instanceAID");
  return aids[2];
}

uicc::KeptElement RemoteManagement::add_domain(const Fields& element) {
  const ByteView aid = instance_aid_in(element.inside(domain_field::instance));
  const bool is_operators = !operators_domain_;
  if (is_operators) operators_domain_ = to_bytes(aid);
  TlvBuilder rest;
  std::size_t keys_left = 0;
  for (const auto& [tag, value] : element) {
    if (tag != domain_field::keys.tag || !is_operators) {
      rest.add(tag, value);
      continue;
    }
    TlvBuilder keys;
    for (const Tlv& key : Fields(value, domain_field::keys.name)) {
      if (take_key(Fields(key.value, "a key"))) continue;
      keys.add(key.tag, key.value);
      ++keys_left;
    }
    rest.add_unless_empty(tag, keys.bytes());
  }
  std::string summary = "security domain " + to_hex(aid);
  if (is_operators) summary = "application management by " + summary;
  if (keys_left > 0)
    summary += fmt::format(" with {} more key{}", keys_left, keys_left > 1 ? "s" : "");
  return {.summary = summary, .coded = rest.wrapped_in(element::security_domain)};
}

/// Takes a KIc or a KID of a kind that the card has.
bool RemoteManagement::take_key(const Fields& key) {
  constexpr unsigned whole_mac = 8;
  const unsigned number = key.get(domain_field::key_version).front();
  const std::uint8_t id = key.get(domain_field::key_id).front();
  const Fields components = key.inside(domain_field::components);
  if (number == 0 || number > ota::key_sets || components.size() != 1) return false;
  if (id != domain_field::kic && id != domain_field::kid) return false;

  const Fields component(components.begin()->value, "a key's component");
  const std::uint8_t type = component.get(domain_field::key_type).front();
  const ByteView data = component.get(domain_field::key_data);
  const bool is_aes = type == domain_field::aes;
  const bool is_des = type == domain_field::des || type == domain_field::triple_des_cbc;
  const bool has_usable_size =
      data.size() == 16 || data.size() == 24 || (is_aes && data.size() == 32);
  const bool has_short_mac = is_aes && id == domain_field::kid &&
                             component.number_or(domain_field::mac_length, whole_mac) != whole_mac;
  if ((!is_aes && !is_des) || !has_usable_size || has_short_mac) return false;

  ota::KeySet& set = key_sets_.try_emplace(number, ota::KeySet{.is_aes = is_aes}).first->second;
  if (set.is_aes != is_aes) return false;
  Bytes& place = id == domain_field::kic ? set.kic : set.kid;
  if (!place.empty())
    fail(Status::bad_values, fmt::format("key {} of version {} is there twice", id, number));
  place = to_bytes(data);
  const ByteView counter = key.find(domain_field::key_counter).value_or(ByteView());
  if (counter.size() > ota::counter_size)
    fail(Status::bad_values, "the keyCounterValue of an OTA key has at most 5 bytes");
  set.counter = std::max(set.counter, to_number(counter));
  return true;
}

std::optional<std::string> RemoteManagement::add_instance(const Fields& element,
                                                          const FileSystem& files) {
  constexpr Field tar_field{der::octet_string, "a TAR", ota::instance_tar_size,
                            ota::instance_tar_size};
  const std::vector<ByteView> aids = values_with(element, domain_field::aid);
  const std::vector<ByteView> domains =
      values_with(element, {der::octet_string, "an access domain"});
  if (aids.empty() || domains.size() != 2)
    fail(Status::invalid_request_format, "it lacks its instanceAID or an access domain");
  ota::Instance instance{.aid = to_bytes(aids[0]),
                         .minimum = element.get(rfm_field::minimum).front(),
                         .access = {.scope = telecom::RemoteScope::master_file}};
  // The element's header has the tag of this list too.
  const std::vector<ByteView> lists = values_with(element, rfm_field::tars);
  if (lists.size() > 1) {
    for (const Tlv& tar : Fields(lists[1], rfm_field::tars.name))
      instance.tars.push_back(static_cast<std::uint32_t>(to_number(tar_field.checked(tar.value))));
  }
  telecom::RemoteAccess& access = instance.access;
  bool can_run = take_access_domain(access.on_card.files, domains[0]) &&
                 take_access_domain(access.on_card.administration, domains[1]);
  if (element.find(rfm_field::adf)) {
    const Fields adf = element.inside(rfm_field::adf);
    access.application = files.application_named(adf.get(rfm_field::adf_aid)).id();
    can_run = can_run &&
              take_access_domain(access.in_application.files, adf.get(rfm_field::adf_files)) &&
              take_access_domain(access.in_application.administration,
                                 adf.get(rfm_field::adf_administration));
  }
  const bool is_operators = aids.size() == 1 || to_bytes(aids[1]) == operators_domain_;
  if (!can_run || !is_operators) return "RFM instance " + to_hex(instance.aid);
  if (instances_.size() == uicc::most_kept_elements)
    fail(Status::not_enough_memory, "a profile has at most 99 RFM instances");
  instances_.push_back(std::move(instance));
  return std::nullopt;
}

void RemoteManagement::finish(Memory& memory) const {
  if (key_sets_.empty() && instances_.empty()) return;
  const bool is_aes_usual = !key_sets_.empty() && key_sets_.begin()->second.is_aes;
  if (is_aes_usual) memory.values.put(ota::value::aes, {});
  for (const auto& [number, set] : key_sets_) {
    if (!set.kic.empty()) memory.values.put(ota::value::kic(number), set.kic);
    if (!set.kid.empty()) memory.values.put(ota::value::kid(number), set.kid);
    if (set.counter != 0)
      memory.values.put(ota::value::counter(number), from_number(set.counter, ota::counter_size));
    if (set.is_aes != is_aes_usual) memory.values.put(ota::value::other_algorithm(number), {});
  }
  // What all instances ask for becomes the setting, so that `set` can change it.
  std::vector<ota::Instance> instances = instances_;
  std::uint8_t least = instances.empty() ? ota::minimum_security(memory) : 0xFF;
  for (const ota::Instance& each : instances)
    least = ota::lower_security(least, each.minimum.value_or(0));
  for (ota::Instance& each : instances) {
    if (each.minimum == least) each.minimum.reset();
  }
  if (least != ota::minimum_security(memory)) memory.values.put(ota::value::minimum, {least});
  ota::store_instances(memory, instances);
}

}  // namespace softcard::euicc::package
