#include "profiles/gsm/commands/fcp.hpp"

#include <bit>

#include "profiles/gsm/layout.hpp"

namespace softcard::gsm {
namespace {

using en726::Access;
using en726::Level;
namespace level = en726::level;

/// The bits of an EF's access mode byte (ISO 7816-4), from the top.
constexpr std::array<std::pair<std::uint8_t, Level Access::*>, 4> access_modes{{
    {0x10, &Access::rehabilitate},
    {0x08, &Access::invalidate},
    {0x02, &Access::update},
    {0x01, &Access::read},
}};

Level level_of_key(const Memory& memory, std::uint8_t reference) {
  constexpr std::uint8_t second_pin = 0x81;
  if (reference == 1) return level::chv1;
  if (reference == second_pin) return level::chv2;
  if (reference == level::adm1) return administrator(memory);
  return reference > level::adm1 && reference < level::never ? reference : level::never;
}

/// A condition that no single level can express counts as never.
Level level_of_condition(const Memory& memory, const Tlv& condition) {
  constexpr std::uint8_t always = 0x90;
  constexpr std::uint8_t authentication = 0xA4;
  constexpr std::uint8_t key_reference = 0x83;
  if (condition.tag == always) return level::always;
  if (condition.tag != authentication) return level::never;
  const auto key = TlvList::parse(condition.value).value_or(TlvList()).find(key_reference);
  return key && key->size() == 1 ? level_of_key(memory, key->front()) : level::never;
}

/// TS 102 221 9.2.5: pairs of an access mode, or an instruction, and a condition.
std::optional<Access> from_expanded(const Memory& memory, ByteView rules) {
  constexpr std::uint8_t access_mode = 0x80;
  constexpr std::uint8_t instruction = 0x84;
  constexpr std::uint8_t increase = 0x32;
  const auto items = TlvList::parse(rules);
  if (!items || items->size() % 2 != 0) return std::nullopt;
  Access access;
  for (auto item = items->begin(); item != items->end(); item += 2) {
    if (item->value.size() != 1) return std::nullopt;
    const Level needed = level_of_condition(memory, item[1]);
    if (item->tag == instruction && item->value[0] == increase) access.increase = needed;
    for (const auto& [bit, field] : access_modes) {
      if (item->tag == access_mode && (item->value[0] & bit) != 0) access.*field = needed;
    }
  }
  return access;
}

/// TS 102 221 9.2.4: an access mode byte, and a condition byte for each bit that is set in it.
std::optional<Access> from_compact(const Memory& memory, ByteView rules) {
  if (rules.empty() || rules.size() != 1U + std::popcount(rules[0])) return std::nullopt;
  Access access;
  for (const auto& [bit, field] : access_modes) {
    if ((rules[0] & bit) == 0) continue;
    const std::uint8_t condition = rules[std::popcount(static_cast<unsigned>(rules[0] / bit))];
    if (condition != 0xFF) access.*field = condition == 0 ? level::always : administrator(memory);
  }
  return access;
}

/// The record of the nearest EF ARR with that id, less its filler.
std::optional<ByteView> referenced_rules(const Memory& memory, Path directory, ByteView reference) {
  for (;; directory = directory.parent()) {
    const File* arr = memory.files.find(directory.child(word(reference[0], reference[1])));
    if (arr != nullptr && reference[2] >= 1 && reference[2] <= arr->record_count()) {
      ByteView record = arr->record(reference[2]);
      while (!record.empty() && record.back() == erased) record = record.first(record.size() - 1);
      return record;
    }
    if (directory.is_root()) return std::nullopt;
  }
}

std::optional<Structure> structure_of(std::uint8_t descriptor) {
  constexpr std::uint8_t shareable = 0x40;
  switch (descriptor & ~shareable) {
    case 0x01: return Structure::transparent;
    case 0x02: return Structure::linear_fixed;
    case 0x06: return Structure::cyclic;
    case 0x38: return Structure::directory;
    default: return std::nullopt;
  }
}

}  // namespace

Fcp::Fcp(ByteView command_data) {
  const auto whole = TlvList::parse(command_data).value_or(TlvList()).find(fcp_tag::whole);
  if (whole) items_ = TlvList::parse(*whole).value_or(TlvList());
}

std::optional<FileId> Fcp::id() const {
  const auto id = items_.find(fcp_tag::id);
  if (!id || id->size() != sizeof(FileId)) return std::nullopt;
  return word(id->front(), id->back());
}

std::optional<std::size_t> Fcp::size() const {
  const auto size = items_.find(fcp_tag::size);
  if (!size || size->empty() || size->size() > 4) return std::nullopt;
  return to_number(*size);
}

std::optional<File> Fcp::file(const Memory& memory, const Path& directory) const {
  const ByteView descriptor = items_.find(fcp_tag::descriptor).value_or(ByteView());
  const auto structure = descriptor.empty() ? std::nullopt : structure_of(descriptor[0]);
  if (!structure) return std::nullopt;
  File file{.structure = *structure};
  if (file.is_directory()) return file;

  if (file.structure != Structure::transparent) {
    if (descriptor.size() < 4 || descriptor[2] != 0 || descriptor[3] == 0) return std::nullopt;
    file.record_length = descriptor[3];
  }
  const auto conditions = access(memory, directory);
  const auto wanted = size();
  if (!conditions || !wanted || !fits_structure(file, *wanted)) return std::nullopt;
  file.access = conditions->encode();
  file.content.assign(*wanted, erased);
  const ByteView life_cycle = items_.find(fcp_tag::life_cycle).value_or(ByteView());
  file.active = life_cycle.size() != 1 || (life_cycle[0] & 0xFD) != 0x04;
  return file;
}

std::optional<Access> Fcp::access(const Memory& memory, const Path& directory) const {
  if (const auto rules = items_.find(fcp_tag::expanded_rules)) return from_expanded(memory, *rules);
  if (const auto rules = items_.find(fcp_tag::compact_rules)) return from_compact(memory, *rules);
  if (const auto reference = items_.find(fcp_tag::referenced_rules)) {
    if (reference->size() != 3) return std::nullopt;
    if (const auto rules = referenced_rules(memory, directory, *reference))
      return from_expanded(memory, *rules);
  }
  const Level admin = administrator(memory);
  return Access{.read = level::chv1, .update = admin, .rehabilitate = admin, .invalidate = admin};
}

bool fits_structure(const File& file, std::size_t size) {
  constexpr std::size_t max_records = 255;
  if (!file.has_records()) return size <= 0xFFFF;
  return size != 0 && size % file.record_length == 0 && size / file.record_length <= max_records;
}

Level administrator(const Memory& memory) {
  const SecretCode* adm1 = memory.codes.find("adm1");
  return adm1 != nullptr ? low_nibble(adm1->level) : level::adm1;
}

}  // namespace softcard::gsm
