// The physical personalization (2.2.2.2)
#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/security/secure_messaging.hpp"

namespace softcard::cardos {
namespace {

constexpr std::size_t descriptor_size = 30;
constexpr std::size_t outside_size = 1024;

/// Opens the command if, and only if, `steps` asks for secure messaging.
Refusal open_as(Call& call, const std::string& key, std::uint8_t steps) {
  if (steps != 0) return open_with_system_key(call, key, steps);
  return sm_mode_of(call.command.cla) == SmMode::plain ? Refusal() : sw::sm_unsupported;
}

Result<Area> allocate(const Memory& memory, std::size_t size, bool outside) {
  std::size_t end = outside ? Area::outside : 0;
  for (const Area& area : areas_of(memory)) {
    if ((area.offset >= Area::outside) == outside) end = area.end();
  }
  const Area area{.offset = end + Area::header_size, .content = Bytes(size)};
  if (area.end() > (outside ? Area::outside + outside_size : file_system_size(memory)))
    return sw::no_room;
  return area;
}

Result<Area> first_open_area(const Memory& memory) {
  const std::vector<Area> areas = areas_of(memory);
  const auto found = std::ranges::find(areas, Area::open, &Area::tag);
  return found != areas.end() ? Result(*found) : sw::not_found;
}

Refusal write_block(Area& area, std::size_t offset, ByteView block) {
  if (offset + block.size() > area.content.size()) return sw::no_room;
  std::ranges::copy(block, area.content.begin() + static_cast<std::ptrdiff_t>(offset));
  return std::nullopt;
}

/// Number, retry counter, key, first placeholder, sequence counter, and a working area of zeros.
Refusal install_descriptor(Memory& memory, const Area& area) {
  const ByteView fields = area.content;
  if (area.offset < Area::outside || area.tag != Area::descriptor ||
      fields.size() != descriptor_size)
    return sw::invalid_data;
  const std::string name = system_key::personalization(fields[0]);
  const ByteView first = fields.subspan(18, 2);
  if (fields[1] > system_key::tries || to_number(first) == 0 || !all_equal(fields.last(8), 0) ||
      memory.codes.find(name) != nullptr) {
    return sw::invalid_data;
  }
  memory.codes.put(name, {.value = to_bytes(fields.subspan(2, system_key::size)),
                          .max_tries = system_key::tries,
                          .tries_left = fields[1],
                          .attributes = {{system_key::next_placeholder, to_bytes(first)},
                                         {system_key::sequence, to_bytes(fields.subspan(20, 2))}}});
  erase_area(memory, area);
  return std::nullopt;
}

// Table 3.19-2. Each form but the bare Finalize starts with a size or an offset.
Result<Area> changed_area(const Call& call) {
  const ByteView data = call.command.data;
  const std::uint8_t allocation =
      call.command.p1 & (area_mode::allocate | area_mode::allocate_outside);
  if (data.size() == 1 || (data.empty() && allocation != 0)) return sw::wrong_length;
  const std::size_t number = data.empty() ? 0 : to_number(data.first(2));
  const ByteView block = data.subspan(data.empty() ? 0 : 2);

  Result<Area> area = allocation != 0
                          ? allocate(call.memory, number, allocation == area_mode::allocate_outside)
                          : first_open_area(call.memory);
  if (!area) return area;
  const bool writes_at_offset = allocation == 0 && !block.empty();
  if (writes_at_offset && call.command.p2 != 0) return sw::lc_contradicts_p1_p2;
  if (allocation == 0 && data.size() == 2) {
    if (number > area->content.size()) return sw::no_room;
    area->content.resize(number);
  }
  if (const Refusal refusal = write_block(*area, writes_at_offset ? number : 0, block))
    return *refusal;
  if (call.command.p2 != 0) area->tag = call.command.p2;
  return area;
}

/// With the last descriptor gone, the areas become the file system. If they make none, the command
/// is undone, and ERASE FILES is still possible.
StatusWord finish_if_complete(const Call& call) {
  if (!providers(call.memory).empty()) return sw::ok;
  if (const Refusal refusal = mount_areas(call.memory)) {
    call.memory.undo_changes();
    return *refusal;
  }
  store_phase(call.memory, Phase::operational);
  return sw::ok;
}

}  // namespace

// 3.19
Response initialize_eeprom(Call& call) {
  const std::uint8_t steps = call.command.p1 & x4h::both_steps;
  const auto allocation = low_byte(call.command.p1 - steps);
  const bool known = allocation == 0 || allocation == area_mode::allocate ||
                     allocation == area_mode::allocate_outside;
  if (!known || (steps == 0 && call.command.p2 != 0)) return sw::invalid_p1_p2;
  if (const Refusal refusal = open_as(call, system_key::start, steps)) return *refusal;

  Result<Area> area = changed_area(call);
  if (!area) return area.status();
  const bool is_descriptor =
      area->tag == Area::descriptor || (area->offset >= Area::outside && area->tag != Area::open);
  if (is_descriptor) return install_descriptor(call.memory, *area).value_or(sw::ok);
  put_area(call.memory, *area);
  return sw::ok;
}

// 3.20
Response initialize_end(Call& call) {
  if (const Refusal refusal = open_with_system_key(call, system_key::start)) return *refusal;
  if (!call.command.data.empty()) return sw::wrong_length;
  if (first_open_area(call.memory)) return sw::invalid_data;
  store_phase(call.memory, Phase::personalization);
  return finish_if_complete(call);
}

// 3.26. A placeholder is a control byte, a length, and the offset of the next one.
Response personalize(Call& call) {
  const std::string key = system_key::personalization(call.command.p1);
  if (call.command.p2 != 0) return sw::invalid_p1_p2;
  if (call.memory.codes.find(key) == nullptr) return sw::not_found;
  const std::size_t offset =
      system_key::number(call.memory.codes.at(key), system_key::next_placeholder);
  const std::size_t sequence =
      (system_key::number(call.memory.codes.at(key), system_key::sequence) + 1) & 0xFFFF;
  std::vector<Area> areas = areas_of(call.memory);
  const auto area = std::ranges::find_if(areas, [&](const Area& each) {
    return each.offset <= offset && offset + placeholder_size <= each.end();
  });
  if (area == areas.end()) return sw::invalid_object;
  const Bytes placeholder =
      to_bytes(ByteView(area->content).subspan(offset - area->offset, placeholder_size));
  if (const Refusal refusal = open_as(call, key, placeholder[0] & x4h::both_steps)) return *refusal;

  const ByteView data = call.command.data;
  if (data.size() != 2U + placeholder[1]) return sw::wrong_length;
  if (to_number(data.first(2)) != sequence) return sw::invalid_data;
  if (const Refusal refusal = write_block(*area, offset - area->offset, data.subspan(2)))
    return *refusal;
  put_area(call.memory, *area);

  const ByteView next = ByteView(placeholder).last(2);
  SecretCode& descriptor = call.memory.codes.edit(key);
  descriptor.attributes[system_key::sequence] = from_number(sequence, 2);
  descriptor.attributes[system_key::next_placeholder] = to_bytes(next);
  if (to_number(next) == 0) call.memory.codes.erase(key);
  return finish_if_complete(call);
}

}  // namespace softcard::cardos
