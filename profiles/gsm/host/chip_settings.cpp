#include "profiles/gsm/host/chip_settings.hpp"

#include <fmt/format.h>

#include <utility>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/algorithms.hpp"
#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"

namespace softcard::gsm {
namespace {

Bytes parse_administrative_code(std::string_view text) {
  if (is_word(text, "random")) return en726::encode_code(random_digits(en726::code_size));
  text = trimmed(text);
  if (text.size() >= 2 * en726::code_size) return parse_hex(text, en726::code_size);
  if (text.size() < 4 || text.size() > en726::code_size) {
    throw UsageError("must be 4 to 8 characters, or 16 hex digits");
  }
  return en726::encode_code(text);
}

/// Takes along every condition that named ADM1.
void move_adm1(Memory& memory, std::string_view text) {
  const auto level = low_byte(4 + parse_choice(text, {"4", "5", "6", "7", "8", "9", "A"}));
  if (memory.codes.find("adm1") == nullptr) return;
  const en726::Level before = std::exchange(memory.codes.edit("adm1").level, level);
  const auto moved = [&](en726::Level nibble) { return nibble == before ? level : nibble; };
  for (const auto& [path, file] : memory.files) {
    if (level == before) break;
    for (std::uint8_t& pair : memory.files.edit(path).access) {
      pair = nibbles(moved(high_nibble(pair)), moved(low_nibble(pair)));
    }
  }
}

/// An ADM1 that had been moved and is now made anew goes where the files still expect it.
en726::Level level_for_new_adm1(const Memory& memory) {
  en726::Rights unowned;
  for (const auto& [path, file] : memory.files) {
    for (const std::uint8_t pair : file.access)
      unowned.set(high_nibble(pair)).set(low_nibble(pair));
  }
  for (const auto& [name, code] : memory.codes) unowned.reset(low_nibble(code.level));
  for (en726::Level level = en726::level::adm1; level >= en726::level::first_administrative;
       --level) {
    if (unowned[level]) return level;
  }
  return en726::level::adm1;
}

}  // namespace

Setting strict_setting() {
  return {.name = value::strict,
          .help = "Whether the card refuses what only kindness would let through",
          .write =
              [](Memory& memory, std::string_view text) {
                if (parse_flag(text)) return memory.values.put(value::strict, {});
                if (is_strict(memory)) memory.values.erase(value::strict);
              },
          .read = [](const Memory& memory) { return flag_text(is_strict(memory)); }};
}

Setting memory_setting() {
  constexpr unsigned most = 1 << 20;
  Setting setting = number_setting(value::memory, 0, most, "Bytes of memory for files");
  setting.write = [write = setting.write](Memory& memory, std::string_view text) {
    parse_number(text, used_memory(memory), most);
    write(memory, text);
  };
  return setting;
}

Setting algorithm_setting() {
  return {.name = value::algorithm,
          .help = "comp128v1, comp128v2, comp128v3, milenage or xor",
          .write =
              [](Memory& memory, std::string_view text) {
                memory.values.put(
                    value::algorithm,
                    to_bytes(algorithm_names()[parse_choice(text, algorithm_names())]));
              },
          .read = [](const Memory& memory) { return memory.text(value::algorithm); }};
}

Setting adm_setting(unsigned number) {
  constexpr std::uint8_t tries = 3;
  const std::string name = fmt::format("adm{}", number);
  return {.name = name,
          .help = fmt::format(
              "Administrative code {}: 4 to 8 characters, 16 hex digits, random, or none", number),
          .secret = true,
          .write =
              [=](Memory& memory, std::string_view text) {
                if (is_word(text, none)) return memory.codes.erase(name);
                const bool is_new_adm1 = number == 1 && memory.codes.find(name) == nullptr;
                en726::set_code(memory, name, parse_administrative_code(text), tries,
                                is_new_adm1 ? level_for_new_adm1(memory)
                                            : low_byte(en726::level::adm1 + number - 1));
              },
          .read = [name](const Memory& memory) { return en726::code_text(memory, name); }};
}

Setting adm1_level_setting() {
  return {.name = "adm1_level",
          .help = "The access level that ADM1 grants, and a P2 to verify it with: 4 to 9, or A",
          .write = move_adm1,
          .read = [](const Memory& memory) -> std::optional<std::string> {
            const SecretCode* code = memory.codes.find("adm1");
            return code ? std::optional(fmt::format("{:X}", code->level)) : std::nullopt;
          }};
}

}  // namespace softcard::gsm
