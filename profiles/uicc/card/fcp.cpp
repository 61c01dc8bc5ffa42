#include "profiles/uicc/card/fcp.hpp"

#include "card-core/data_objects.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

Bytes size_item(std::uint8_t tag, std::size_t size) {
  return tlv(tag, from_number(size, 2));
}

/// In as many bytes as the physical card gave it, as far as it fits.
Bytes in_place_of(ByteView physical, std::int64_t number) {
  const std::size_t size = std::min<std::size_t>(physical.size(), 4);
  return from_number(std::clamp<std::int64_t>(number, 0, (std::int64_t{1} << 8 * size) - 1), size);
}

Bytes life_cycle_of(const File& file) {
  enum : std::uint8_t { deactivated = 0x04, activated = 0x05, terminated = 0x0C };
  if (file.attributes.contains(attribute::terminated)) return {terminated};
  return {file.active ? activated : deactivated};
}

/// The first byte of the file descriptor, less its bit for a shareable file if need be.
std::uint8_t with_sharing(std::uint8_t descriptor, const File& file) {
  return file.attributes.contains(attribute::unshareable) ? descriptor & 0x3F : descriptor;
}

Bytes short_id_of(const File& file) {
  const ByteView sfi = file.attribute(attribute::sfi);
  return tlv(fcp_tag::short_id, sfi.empty() ? Bytes() : Bytes{low_byte(sfi[0] << 3)});
}

Bytes name_item(const File& file) {
  const ByteView aid = file.attribute(attribute::aid);
  return aid.empty() ? Bytes() : tlv(fcp_tag::name, aid);
}

// 11.1.1.4.1
std::size_t size_of(const File& file) {
  return file.structure == Structure::ber_tlv ? DataObjects(file.content).size()
                                              : file.content.size();
}

// 11.1.1.4.6
Bytes details_of(const Memory& memory, const Path& path, const File& file) {
  const Bytes free = tlv(detail_tag::available, from_number(gsm::free_memory(memory), 4));
  // The clock may stop; classes A, B and C. TERMINAL CAPABILITY is wanted.
  if (path.is_root())
    return join(Bytes{detail_tag::characteristics, 1, 0x71}, free,
                Bytes{detail_tag::system_commands, 1, 1});
  if (file.is_directory()) return join(free);
  if (file.structure != Structure::ber_tlv) return gsm::special_information(file);
  const std::size_t room = file.content.size();
  return join(size_item(detail_tag::available, room - size_of(file)),
              Bytes{detail_tag::coding, 1, 1}, size_item(detail_tag::reserved_size, room),
              size_item(detail_tag::maximum_size, room), gsm::special_information(file));
}

// Tables 11.3 and 11.4
Bytes own_items(const Memory& memory, const Path& path, const File& file) {
  Bytes descriptor = gsm::descriptor_of(file);
  descriptor[0] = with_sharing(descriptor[0], file);
  const Bytes details = details_of(memory, path, file);
  return join(tlv(fcp_tag::descriptor, descriptor), tlv(fcp_tag::id, from_number(path.id(), 2)),
              name_item(file), details.empty() ? Bytes() : tlv(fcp_tag::proprietary, details),
              tlv(fcp_tag::life_cycle, life_cycle_of(file)), shown_rules(memory, path),
              file.is_directory()
                  ? tlv(pin_status_tag, pin_status(memory, path))
                  : join(size_item(fcp_tag::size, size_of(file)), short_id_of(memory.file(path))));
}

/// A directory's free memory has moved as ours has since the import.
Bytes physical_details(const Memory& memory, const File& file, ByteView physical) {
  const std::optional<TlvList> items = TlvList::parse(physical);
  if (!items) return to_bytes(physical);
  Bytes details;
  for (const Tlv& item : *items) {
    Bytes value = to_bytes(item.value);
    if (item.tag == detail_tag::available && file.is_directory() && value.size() <= 4) {
      const auto moved =
          gsm::free_memory(memory) - to_number(file.attribute(attribute::free_at_import));
      value = in_place_of(value, static_cast<std::int64_t>(to_number(value) + moved));
    } else if (item.tag == detail_tag::available && file.structure == Structure::ber_tlv) {
      value = in_place_of(value, static_cast<std::int64_t>(file.content.size() - size_of(file)));
    }
    append(details, tlv(item.tag, value));
  }
  return details;
}

/// Whatever can change is as it is now.
Bytes physical_items(const Memory& memory, const Path& path, const File& file) {
  const File& named = memory.file(path);
  const bool has_rules =
      !named.attribute(attribute::arr).empty() || !named.attribute(attribute::rules).empty();
  Bytes items;
  for (const Tlv& item : objects_in(named.attribute(attribute::fcp))) {
    Bytes value = to_bytes(item.value);
    const bool said_active = value.size() == 1 && (value[0] & 0xFD) != 0x04;
    switch (item.tag) {
      case fcp_tag::size:
        value = in_place_of(value, static_cast<std::int64_t>(size_of(file)));
        break;
      case fcp_tag::proprietary: value = physical_details(memory, file, value); break;
      case pin_status_tag: value = pin_status(memory, path); break;
      case fcp_tag::descriptor:
        if (value.size() == 5) value[4] = low_byte(file.record_count());
        break;
      case fcp_tag::life_cycle:
        if (said_active != file.active || file.attributes.contains(attribute::terminated))
          value = life_cycle_of(file);
        break;
      case AccessRules::referenced_tag:
      case AccessRules::compact_tag:
      case AccessRules::expanded_tag:
        if (!has_rules) break;
        append(items, stored_rules(memory, named));
        continue;
      default: break;
    }
    append(items, tlv(item.tag, value));
  }
  return items;
}

}  // namespace

Bytes fcp_of(const Memory& memory, const Path& path) {
  const File& file = memory.file(memory.resolved(path));
  const bool imported = !memory.file(path).attribute(attribute::fcp).empty();
  return tlv(fcp_tag::whole,
             imported ? physical_items(memory, path, file) : own_items(memory, path, file));
}

Bytes creation_fcp(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  Bytes items = join(gsm::shape_items(path, file), name_item(file));
  items.at(2) = with_sharing(items.at(2), file);
  if (file.attributes.contains(attribute::arr)) append(items, stored_rules(memory, file));
  if (!file.is_directory()) append(items, short_id_of(file));
  return tlv(fcp_tag::whole, items);
}

}  // namespace softcard::uicc
