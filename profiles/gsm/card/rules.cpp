#include "profiles/gsm/card/rules.hpp"

#include <bit>

#include "card-core/tlv.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::gsm {
namespace {

using en726::Access;
using en726::Action;
using en726::Level;
namespace level = en726::level;

namespace tag {
enum : std::uint8_t {
  access_mode = 0x80,
  key = 0x83,
  instruction = 0x84,
  always = 0x90,
  usage = 0x95,
  never = 0x97,
  any_of = 0xA0,
  authentication = 0xA4,
};
}

constexpr std::uint8_t increase_instruction = 0x32;

struct Mode {
  std::uint8_t bit;
  Level Access::*field;
  Action action;
};

/// The bits of an EF's access mode byte (ISO 7816-4), from the top.
constexpr Mode access_modes[] = {{0x10, &Access::rehabilitate, Action::rehabilitate},
                                 {0x08, &Access::invalidate, Action::invalidate},
                                 {0x02, &Access::update, Action::update},
                                 {0x01, &Access::read, Action::read}};

TlvList inside(const Tlv& item) {
  return TlvList::parse(item.value).value_or(TlvList());
}

/// Of alternatives the lowest level counts. What no single level can express counts as never.
Level level_of_condition(const Memory& memory, const Tlv& condition) {
  if (condition.tag == tag::always) return level::always;
  Level lowest = level::never;
  int keys = 0;
  for (const Tlv& part : inside(condition)) {
    if (condition.tag == tag::any_of) lowest = std::min(lowest, level_of_condition(memory, part));
    if (condition.tag == tag::authentication && part.tag == tag::key && part.value.size() == 1) {
      lowest = ++keys == 1 ? level_of_key(memory, part.value[0]) : level::never;
    }
  }
  return lowest;
}

Bytes condition_for(const Memory& memory, Level needed) {
  constexpr std::uint8_t by_pin = 0x08;
  if (needed == level::always) return {tag::always, 0};
  for (unsigned reference = 0; reference <= 0xFF && needed != level::never; ++reference) {
    if (level_of_key(memory, low_byte(reference)) != needed) continue;
    return tlv(tag::authentication, Bytes{tag::key, 1, low_byte(reference), tag::usage, 1, by_pin});
  }
  return {tag::never, 0};
}

}  // namespace

Level administrator(const Memory& memory) {
  const SecretCode* adm1 = memory.codes.find("adm1");
  return adm1 != nullptr ? low_nibble(adm1->level) : level::adm1;
}

Level level_of_key(const Memory& memory, std::uint8_t reference) {
  switch (reference) {
    case key_reference::pin1: return level::chv1;
    case key_reference::pin2: return level::chv2;
    case key_reference::universal: return universal_level;
    case key_reference::adm1: return administrator(memory);
    default: return reference > level::adm1 && reference < level::never ? reference : level::never;
  }
}

// 9.2.5: an access mode or an instruction, and then its conditions, of which any one will do.
std::optional<Access> from_expanded(const Memory& memory, ByteView rules) {
  const auto items = TlvList::parse(rules);
  if (!items) return std::nullopt;
  Access access;
  std::vector<Level*> governed;
  bool awaits_condition = false;
  for (const Tlv& item : *items) {
    awaits_condition = high_nibble(item.tag) == high_nibble(tag::access_mode);
    if (!awaits_condition) {
      for (Level* field : governed) *field = std::min(*field, level_of_condition(memory, item));
      continue;
    }
    governed.clear();
    if (item.value.empty()) return std::nullopt;
    if (item.tag == tag::instruction && item.value[0] == increase_instruction)
      governed.push_back(&access.increase);
    for (const Mode& mode : access_modes) {
      if (item.tag == tag::access_mode && (item.value[0] & mode.bit) != 0)
        governed.push_back(&(access.*mode.field));
    }
  }
  return awaits_condition ? std::nullopt : std::optional(access);
}

// 9.2.4: an access mode byte, and a condition byte for each bit that is set in it.
std::optional<Access> from_compact(const Memory& memory, ByteView rules) {
  if (rules.empty() || rules.size() != 1U + std::popcount(rules[0])) return std::nullopt;
  Access access;
  for (const Mode& mode : access_modes) {
    if ((rules[0] & mode.bit) == 0) continue;
    const std::uint8_t condition = rules[std::popcount(static_cast<unsigned>(rules[0] / mode.bit))];
    if (condition != 0xFF)
      access.*mode.field = condition == 0 ? level::always : administrator(memory);
  }
  return access;
}

Bytes to_expanded(const Memory& memory, const File& file) {
  std::map<Level, std::uint8_t> modes;
  for (const Mode& mode : access_modes) modes[level_for(file, mode.action)] |= mode.bit;
  Bytes rules;
  for (const auto& [needed, bits] : modes)
    append(rules, join(Bytes{tag::access_mode, 1, bits}, condition_for(memory, needed)));
  if (const Level needed = level_for(file, Action::increase); needed != level::never) {
    append(rules,
           join(Bytes{tag::instruction, 1, increase_instruction}, condition_for(memory, needed)));
  }
  return rules;
}

// A longer reference has a record for each security environment. The last is the usual one, 01.
std::optional<ByteView> referenced_rules(const Memory& memory, Path directory, ByteView reference) {
  for (; reference.size() >= 3; directory = directory.parent()) {
    const File* arr =
        memory.files.find(resolved(memory, directory.child(word(reference[0], reference[1]))));
    if (arr != nullptr && reference.back() >= 1 && reference.back() <= arr->record_count()) {
      return without_trailing(arr->record(reference.back()), erased);
    }
    if (directory.is_root()) break;
  }
  return std::nullopt;
}

File conditions_of(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  const ByteView reference = file.attribute(attribute::arr);
  if (reference.empty()) return {.structure = file.structure, .access = file.access};
  const ByteView rules = referenced_rules(memory, path.parent(), reference).value_or(ByteView());
  return {.structure = file.structure,
          .access = from_expanded(memory, rules).value_or(Access()).encode()};
}

void drop_dangling_reference(const Memory& memory, const Path& path, File& file) {
  const ByteView reference = file.attribute(attribute::arr);
  if (!reference.empty() && !referenced_rules(memory, path.parent(), reference))
    file.attributes[attribute::arr] = {};
}

}  // namespace softcard::gsm
