#include "profiles/telecom/card/ota/instances.hpp"

#include "card-core/bytes.hpp"
#include "card-core/tlv.hpp"
#include "profiles/telecom/card/ota/keys.hpp"

namespace softcard::telecom::ota {
namespace {

namespace instance_tag {
enum : std::uint8_t {
  whole = 0x30,
  aid = 0x80,
  tar,
  minimum,
  application,
  card_files,
  card_administration,
  application_files,
  application_administration,
};
}

constexpr std::size_t domain_size = 3;

Bytes encode_instance(const Instance& instance) {
  TlvBuilder fields;
  const auto add_if_any = [&](TlvTag tag, std::optional<std::uint32_t> number, std::size_t size) {
    if (number) fields.add_number(tag, *number, size);
  };
  const RemoteAccess& access = instance.access;
  fields.add(instance_tag::aid, instance.aid);
  for (const std::uint32_t tar : instance.tars)
    fields.add_number(instance_tag::tar, tar, instance_tar_size);
  add_if_any(instance_tag::minimum, instance.minimum, 1);
  add_if_any(instance_tag::application, access.application, sizeof(FileId));
  add_if_any(instance_tag::card_files, access.on_card.files, domain_size);
  add_if_any(instance_tag::card_administration, access.on_card.administration, domain_size);
  add_if_any(instance_tag::application_files, access.in_application.files, domain_size);
  add_if_any(instance_tag::application_administration, access.in_application.administration,
             domain_size);
  return fields.wrapped_in(instance_tag::whole);
}

Instance decode_instance(ByteView bytes) {
  Instance instance{.access = {.scope = RemoteScope::master_file}};
  RemoteAccess& access = instance.access;
  for (const auto& [tag, value] : objects_in(bytes)) {
    const ByteView digits = value.first(std::min(value.size(), domain_size));
    const auto number = static_cast<std::uint32_t>(to_number(digits));
    switch (tag) {
      case instance_tag::aid: instance.aid = to_bytes(value); break;
      case instance_tag::tar: instance.tars.push_back(number); break;
      case instance_tag::minimum: instance.minimum = low_byte(number); break;
      case instance_tag::application: access.application = static_cast<FileId>(number); break;
      case instance_tag::card_files: access.on_card.files = number; break;
      case instance_tag::card_administration: access.on_card.administration = number; break;
      case instance_tag::application_files: access.in_application.files = number; break;
      case instance_tag::application_administration:
        access.in_application.administration = number;
        break;
      default: break;
    }
  }
  if (access.application) access.scope = RemoteScope::application;
  return instance;
}

}  // namespace

std::optional<std::vector<Instance>> instances_of(const Memory& memory) {
  const Bytes* stored = memory.values.find(value::instances);
  if (stored == nullptr) return std::nullopt;
  std::vector<Instance> instances;
  for (const Tlv& object : objects_in(*stored)) instances.push_back(decode_instance(object.value));
  return instances;
}

void store_instances(Memory& memory, const std::vector<Instance>& instances) {
  Bytes coded;
  for (const Instance& instance : instances) append(coded, encode_instance(instance));
  memory.values.put(value::instances, std::move(coded));
}

}  // namespace softcard::telecom::ota
