#include "profiles/kit/setting.hpp"

#include <fmt/format.h>

#include "card-core/atr.hpp"
#include "card-core/bytes.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"

namespace softcard {
namespace {

auto hex_reader(const std::string& name) {
  return [name](const Memory& memory) -> std::optional<std::string> {
    const Bytes* value = memory.values.find(name);
    return value ? std::optional(to_hex(*value)) : std::nullopt;
  };
}

}  // namespace

Settings values_of(const std::vector<Setting>& settings, const Memory& memory,
                   const std::vector<std::string_view>& names) {
  Settings values;
  for (const Setting& setting : settings) {
    if (std::ranges::count(names, setting.name) > 0)
      values[setting.name] = setting.read(memory).value_or(std::string(none));
  }
  return values;
}

Setting atr_setting() {
  return {.name = value_name::atr,
          .help = "Answer to reset, in hex",
          .write =
              [](Memory& memory, std::string_view text) {
                const Bytes atr = from_hex(text);
                check_atr(atr);
                memory.values.put(value_name::atr, atr);
              },
          .read = hex_reader(value_name::atr)};
}

Setting key_setting(const std::string& name, std::size_t size, std::string_view help) {
  return {.name = name,
          .help = fmt::format("{}: {} hex digits, or random", help, 2 * size),
          .secret = true,
          .write =
              [name, size](Memory& memory, std::string_view text) {
                memory.values.put(name, is_word(text, "random") ? crypto::random_bytes(size)
                                                                : parse_hex(text, size));
              },
          .read = hex_reader(name)};
}

bool is_counter(std::string_view setting) {
  return canonical(setting).ends_with(counter_suffix);
}

std::vector<Setting> code_counters(const Memory& memory) {
  std::vector<Setting> counters;
  for (const auto& entry : memory.codes) {
    const std::string& name = entry.first;
    const unsigned most = entry.second.max_tries;
    counters.push_back(
        {.name = canonical(name).append(counter_suffix),
         .help = fmt::format("Tries left, from 0 (blocked) to {}", most),
         .write =
             [=](Memory& card, std::string_view text) {
               card.codes.edit(name).tries_left = low_byte(parse_number(text, 0, most));
             },
         .read =
             [=](const Memory& card) { return std::to_string(card.codes.at(name).tries_left); }});
  }
  return counters;
}

Setting number_setting(const std::string& name, unsigned least, unsigned most, std::string help) {
  return {.name = name,
          .help = std::move(help),
          .write =
              [=](Memory& memory, std::string_view text) {
                memory.values.put(name, from_number(parse_number(text, least, most), 4));
              },
          .read = [name](const Memory& memory) -> std::optional<std::string> {
            const Bytes* value = memory.values.find(name);
            return value ? std::optional(std::to_string(to_number(*value))) : std::nullopt;
          }};
}

std::string random_digits(std::size_t count) {
  return fmt::format("{:020}", to_number(crypto::random_bytes(8))).substr(20 - count);
}

}  // namespace softcard
