#include "profiles/telecom/host/chip_settings.hpp"

#include <fmt/format.h>

#include <utility>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/telecom/card/algorithms.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::telecom {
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
  const std::size_t choice = parse_choice(text, {"4", "5", "6", "7", "8", "9", "A"});
  const en726::Level level = low_byte(en726::level::first_administrative + choice);
  if (memory.codes.find("adm1") == nullptr) return;
  for (const auto& [name, code] : memory.codes) {
    // A profile package can bring such further PINs.
    if (name.starts_with("pin_") && code.level == level)
      throw UsageError("is the level of " + name);
  }
  const en726::Level before = std::exchange(memory.codes.edit("adm1").level, level);
  if (level == before) return;
  const auto moved = [&](en726::Level nibble) { return nibble == before ? level : nibble; };
  for (const auto& [path, file] : memory.files) {
    for (std::uint8_t& pair : memory.files.edit(path).access)
      pair = nibbles(moved(high_nibble(pair)), moved(low_nibble(pair)));
  }
}

std::optional<std::string> read_adm1_level(const Memory& memory) {
  const SecretCode* code = memory.codes.find("adm1");
  if (code == nullptr) return std::nullopt;
  return fmt::format("{:X}", code->level);
}

void write_strict(Memory& memory, std::string_view text) {
  if (parse_flag(text)) {
    memory.values.put(value::strict, {});
  } else if (is_strict(memory)) {
    memory.values.erase(value::strict);
  }
}

void write_algorithm(Memory& memory, std::string_view text) {
  const std::string_view name = algorithm_names()[parse_choice(text, algorithm_names())];
  memory.values.put(value::algorithm, to_bytes(name));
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

void write_administrative_code(Memory& memory, unsigned number, std::string_view text) {
  constexpr std::uint8_t tries = 3;
  const std::string name = fmt::format("adm{}", number);
  if (is_word(text, none)) {
    memory.codes.erase(name);
    return;
  }
  en726::Level level = low_byte(en726::level::adm1 + number - 1);
  if (number == 1 && memory.codes.find(name) == nullptr) level = level_for_new_adm1(memory);
  en726::set_code(memory, name, parse_administrative_code(text), tries, level);
}

}  // namespace

Setting strict_setting() {
  return {.name = value::strict,
          .help = "Whether the card refuses what only kindness would let through",
          .write = write_strict,
          .read = [](const Memory& memory) { return flag_text(is_strict(memory)); }};
}

Setting memory_setting() {
  constexpr unsigned most = 1 << 20;
  Setting setting = number_setting(value::memory, 0, most, "Bytes of memory for files");
  setting.write = [write = setting.write](Memory& memory, std::string_view text) {
    // This refuses less than the files take.
    parse_number(text, used_memory(memory), most);
    write(memory, text);
  };
  return setting;
}

Setting algorithm_setting() {
  return {.name = value::algorithm,
          .help = "comp128v1, comp128v2, comp128v3, milenage or xor",
          .write = write_algorithm,
          .read = [](const Memory& memory) { return memory.text(value::algorithm); }};
}

Setting adm_setting(unsigned number) {
  const std::string name = fmt::format("adm{}", number);
  return {
      .name = name,
      .help = fmt::format(
          "Administrative code {}: 4 to 8 characters, 16 hex digits, random, or none", number),
      .secret = true,
      .write = [number](Memory& memory,
                        std::string_view text) { write_administrative_code(memory, number, text); },
      .read = [name](const Memory& memory) { return en726::code_text(memory, name); }};
}

Setting adm1_level_setting() {
  return {.name = "adm1_level",
          .help = "The access level that ADM1 grants, and a P2 to verify it with: 4 to 9, or A",
          .write = move_adm1,
          .read = read_adm1_level,
          .storage = stored_as("adm1")};
}

}  // namespace softcard::telecom
