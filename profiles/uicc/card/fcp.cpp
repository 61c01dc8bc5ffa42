#include "profiles/uicc/card/fcp.hpp"

#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/commands/fcp.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::uicc {
namespace {

using namespace gsm;

constexpr std::uint8_t proprietary_tag = 0xA5;
constexpr std::uint8_t pin_status_tag = 0xC6;

Bytes life_cycle_of(const File& file) {
  enum : std::uint8_t { deactivated = 0x04, activated = 0x05, terminated = 0x0C };
  if (file.attributes.contains(attribute::terminated)) return {terminated};
  return {file.active ? activated : deactivated};
}

// 9.5.2: a bit for each key that is enabled, from the top, and then the keys.
Bytes pin_status(const Memory& memory) {
  enum : std::uint8_t {
    bits_tag = 0x90,
    usage_tag = 0x95,
    key_tag = 0x83,
    use_universal_pin = 0x08
  };
  const std::pair<std::string, std::uint8_t> keys[] = {
      {"pin1", key_reference::pin1},
      {"pin2", key_reference::pin2},
      {"adm1", key_reference::adm1},
      {"adm2", key_reference::adm1 + 1},
      {en726::universal_names.chv, key_reference::universal}};
  Bytes list;
  unsigned enabled = 0;
  unsigned bit = 0x80;
  for (const auto& [name, reference] : keys) {
    const SecretCode* code = memory.codes.find(name);
    if (code == nullptr) continue;
    if (reference == key_reference::universal) {
      append(list,
             Bytes{usage_tag, 1,
                   low_byte(en726::chv_names(memory, 1).chv == name ? use_universal_pin : 0)});
    }
    append(list, Bytes{key_tag, 1, reference});
    enabled |= code->enabled ? bit : 0;
    bit >>= 1;
  }
  return join(Bytes{bits_tag, 1, low_byte(enabled)}, list);
}

Bytes directory_items(const Memory& memory, const Path& path, const File& file) {
  const Bytes characteristics{0x80, 1, 0x71};  // The clock may stop; classes A, B and C.
  const Bytes all_under_adm1 = from_hex("80017F A406 83010A 950108");
  const ByteView aid = file.attribute(attribute::aid);
  return join(aid.empty() ? Bytes() : tlv(fcp_tag::name, aid),
              tlv(proprietary_tag, join(path.is_root() ? characteristics : Bytes(),
                                        tlv(0x83, from_number(free_memory(memory), 4)))),
              tlv(fcp_tag::life_cycle, life_cycle_of(file)),
              tlv(fcp_tag::expanded_rules, all_under_adm1),
              tlv(pin_status_tag, pin_status(memory)));
}

/// Size and life cycle are the file's as it is now.
Bytes in_physical_form(const File& file, ByteView physical) {
  Bytes items;
  for (const Tlv& item : TlvList::parse(physical).value_or(TlvList())) {
    Bytes value = to_bytes(item.value);
    if (item.tag == fcp_tag::size)
      value = from_number(file.content.size(), std::min<std::size_t>(value.size(), 8));
    if (item.tag == fcp_tag::descriptor && value.size() == 5)
      value[4] = low_byte(file.record_count());
    const bool said_active = value.size() == 1 && (value[0] & 0xFD) != 0x04;
    if (item.tag == fcp_tag::life_cycle && said_active != file.active) value = life_cycle_of(file);
    append(items, tlv(item.tag, value));
  }
  return items;
}

}  // namespace

Bytes fcp_of(const Memory& memory, const Path& path) {
  const File& named = memory.file(path);
  const File& file = memory.file(resolved(memory, path));
  if (const ByteView physical = named.attribute(attribute::fcp); !physical.empty()) {
    return tlv(fcp_tag::whole, in_physical_form(file, physical));
  }
  const Bytes start = join(tlv(fcp_tag::descriptor, descriptor_of(file)),
                           tlv(fcp_tag::id, from_number(path.id(), 2)));
  if (file.is_directory())
    return tlv(fcp_tag::whole, join(start, directory_items(memory, path, file)));

  return tlv(fcp_tag::whole,
             join(start, tlv(fcp_tag::life_cycle, life_cycle_of(file)), rules_of(memory, file),
                  tlv(fcp_tag::size, from_number(file.content.size(), 2)), short_id_of(named)));
}

}  // namespace softcard::uicc
