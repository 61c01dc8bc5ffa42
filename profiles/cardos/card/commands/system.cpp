#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/security/secure_messaging.hpp"

namespace softcard::cardos {
namespace {

constexpr std::uint8_t channel_count = 4;

Bytes chip_data(const Memory& memory) {
  return padded(join(edition_of(memory).chip, memory.value(serial_value), Bytes{0, 0, 0, 0, 1}), 32,
                0);
}

Bytes package_ids(const Memory& memory) {
  Bytes ids;
  for (const Package* package : active_packages(memory)) append(ids, package->id());
  return ids;
}

Bytes key_counters(const Memory& memory) {
  Bytes counters;
  for (const char* name : {system_key::package_load, system_key::start}) {
    const SecretCode& key = memory.codes.at(name);
    append(counters, Bytes{low_byte(system_key::number(key, system_key::version)), key.tries_left});
  }
  return counters;
}

Bytes descriptors(const Memory& memory) {
  Bytes list;
  for (const std::uint8_t number : providers(memory)) {
    const SecretCode& key = memory.codes.at(system_key::personalization(number));
    append(list, join(Bytes{number}, from_number(system_key::number(key, system_key::sequence), 2),
                      Bytes{key.tries_left}));
  }
  return list;
}

Response current_path(const Call& call, bool has_files) {
  if (!has_files) return sw::unknown_instruction;
  if (!call.has(Feature::pcsc_commands)) return sw::no_such_data;
  return call.df_path().ids();
}

std::size_t free_eeprom(const Memory& memory) {
  std::size_t loaded = 0;
  for (const Area& area : areas_of(memory)) {
    if (area.offset < Area::outside) loaded = area.end();
  }
  return largest_free_block(memory) - std::min(loaded, largest_free_block(memory));
}

Response open_channel(const Call& call) {
  auto& channels = call.session.channels;
  std::uint8_t number = call.command.p2;
  while (call.command.p2 == 0 && channels.contains(number)) ++number;
  if (number >= channel_count || channels.contains(number)) return sw::channel_unsupported;
  if (call.command.p2 == 0 && !call.command.le) return sw::wrong_le;
  Channel& opened = channels[number];
  if (call.channel_number() != 0) {
    opened = {
        .security = call.channel.security, .ef = call.channel.ef, .record = call.channel.record};
    opened.security.withdraw_limited(call.memory);
  }
  return call.command.p2 == 0 ? Bytes{number} : Bytes();
}

}  // namespace

// 3.16
Response get_data(Call& call) {
  const Memory& memory = call.memory;
  const Edition& edition = edition_of(memory);
  const File* master = memory.files.find(Path());
  if (call.command.p1 != 1) return sw::invalid_p1_p2;
  switch (call.command.p2) {
    case 0x80: return join(to_bytes(edition.product), Bytes{0});
    case 0x81: return chip_data(memory);
    case 0x82: return Bytes{os_class, edition.version};
    case 0x83: return Bytes{static_cast<std::uint8_t>(call.phase())};
    case 0x84: return call.channel.security.granted();
    case 0x85: return from_number(master != nullptr ? free_body(call.df()) : 0, 2);
    case 0x86:
      return Bytes{
          low_byte(master != nullptr && master->attributes.contains(attribute::atr) ? 0x80 : 0)};
    case 0x87: return current_path(call, master != nullptr);
    case 0x88: return package_ids(memory);
    case 0x89:
      return join(from_number(edition.ram_kilobytes, 2), from_number(edition.eeprom_kilobytes, 2),
                  Bytes{0x66, 0x3F});
    case 0x8A: return from_number(free_eeprom(memory), 2);
    case 0x8D:
      return from_number(edition.buffer_size, 2);  // Not in the manual, but OpenSC needs it.
    case 0x96: return key_counters(memory);
    case 0x98: return descriptors(memory);
    default: return sw::no_such_data;
  }
}

// 3.23
Response manage_channel(Call& call) {
  enum : std::uint8_t { open = 0x00, close = 0x80 };
  const std::uint8_t number = call.command.p2;
  if (call.command.p1 == open) return open_channel(call);
  if (call.command.p1 != close || number == 0 || number == call.channel_number())
    return sw::invalid_p1_p2;
  return call.session.channels.erase(number) > 0 ? sw::ok : sw::channel_unsupported;
}

// 3.27
Response phase_control(Call& call) {
  if (call.phase() == Phase::administration) {
    store_phase(call.memory, Phase::operational);
    call.session.administration_until_reset = false;
    return sw::ok;
  }
  if (const Refusal refusal = call.require(right_for(call.df(), ac::life_cycle))) return *refusal;
  call.session.administration_until_reset = true;
  return sw::ok;
}

// 3.4
Response change_key(Call& call) {
  enum : std::uint8_t { start_key, package_load_key, personalization_key };
  const std::uint8_t which = call.command.p2;
  if (which > personalization_key || (which != personalization_key && call.command.p1 != 0))
    return sw::invalid_p1_p2;
  const std::array<std::string, 3> names{system_key::start, system_key::package_load,
                                         system_key::personalization(call.command.p1)};
  if (const Refusal refusal = open_with_system_key(call, names[which])) return *refusal;

  const ByteView data = call.command.data;
  const bool with_version = data.size() == system_key::size + 1 && call.has(Feature::key_versions);
  if (data.size() != system_key::size && !with_version) return sw::wrong_length;
  SecretCode& key = call.memory.codes.edit(names[which]);
  key.value = to_bytes(data.first(system_key::size));
  if (with_version && which != personalization_key)
    key.attributes[system_key::version] = {data.back()};
  return sw::ok;
}

// 3.13
Response format(Call& call) {
  enum : std::uint16_t { to_initialization, to_administration };
  if (call.command.p1p2() > to_administration) return sw::invalid_p1_p2;
  if (const Refusal refusal = open_with_system_key(call, system_key::start)) return *refusal;
  if (call.command.p1p2() == to_initialization) {
    if (!call.command.data.empty()) return sw::lc_contradicts_p1_p2;
    store_phase(call.memory, Phase::initialization);
    return sw::ok;
  }
  Result<NewFile> master = parse_master_fci(call.command.data, call.has(Feature::fcp_template));
  if (!master) return master.status();
  if (const Refusal refusal = add_file(call.memory, Path(), std::move(master->file)))
    return *refusal;
  store_phase(call.memory, Phase::administration);
  return sw::ok;
}

// 3.11. It takes two writes, and a card that loses power between them says so.
Response erase_files(Call& call) {
  if (const Refusal refusal = open_with_system_key(call, system_key::start)) return *refusal;
  if (!call.command.data.empty()) return sw::wrong_length;
  if (call.phase() == Phase::administration && call.has(Feature::erase_needs_right)) {
    if (const Refusal refusal = call.require_in_mf(ac::remove)) return *refusal;
  }
  store_phase(call.memory, Phase::erase_in_progress);
  if (!call.commit_so_far()) return sw::eeprom_error;

  // The MF's rights outlast it, as the manual warns.
  for (auto& [number, channel] : call.session.channels) {
    if (!channel.security.directory().is_root()) channel.security.move_to(call.memory, Path());
    channel.ef.reset();
  }
  call.session.administration_until_reset = false;
  erase_eeprom(call.memory);
  call.memory.damaged.clear();
  store_phase(call.memory, Phase::manufacturing);
  return sw::ok;
}

}  // namespace softcard::cardos
