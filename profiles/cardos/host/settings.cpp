#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"
#include "profiles/cardos/card/model/chip.hpp"
#include "profiles/cardos/card/model/edition.hpp"
#include "profiles/cardos/host/family.hpp"
#include "profiles/cardos/host/pkcs15/pkcs15.hpp"
#include "profiles/cardos/host/words.hpp"

namespace softcard::cardos {
namespace {

using Text = std::optional<std::string>;

void write_phase(Memory& memory, std::string_view text) {
  std::vector<std::string_view> names;
  for (const Phase phase : all_phases) names.push_back(name_of(phase));
  const Phase phase = all_phases[parse_choice(text, names)];
  const bool before_files = phase == Phase::manufacturing || phase == Phase::initialization ||
                            phase == Phase::personalization;
  if (before_files) memory.erase_tree(Path());
  if ((phase == Phase::administration || phase == Phase::operational) &&
      memory.files.find(Path()) == nullptr) {
    throw UsageError("needs a card with files, and this one has none");
  }
  store_phase(memory, phase);
}

void write_serial(Memory& memory, std::string_view text) {
  constexpr std::size_t size = 6;
  memory.values.put(serial_value,
                    is_word(text, "random") ? crypto::random_bytes(size) : parse_hex(text, size));
  pkcs15::follow_serial(memory);
}

Setting system_key_setting(const std::string& name, std::string_view title, std::uint8_t version) {
  return {.name = name,
          .help = fmt::format("{}: 32 hex digits", title),
          .secret = true,
          .write =
              [=](Memory& memory, std::string_view text) {
                if (memory.codes.find(name) == nullptr) {
                  memory.codes.put(name, {.max_tries = system_key::tries,
                                          .tries_left = system_key::tries,
                                          .attributes = {{system_key::version, {version}}}});
                }
                memory.codes.edit(name).value = parse_hex(text, system_key::size);
              },
          .read = [=](const Memory& memory) { return to_hex(memory.codes.at(name).value); }};
}

bool is_system_package(const Memory& memory, const Package& package) {
  return memory.value(package.value_name()).empty();
}

void write_packages(Memory& memory, std::string_view text) {
  for (const Package* package : active_packages(memory)) {
    if (is_system_package(memory, *package)) memory.values.erase(package->value_name());
  }
  const std::vector<const Package*> known = packages_for(memory);
  std::vector<std::string_view> names;
  for (const Package* package : known) names.emplace_back(package->name);
  while (!is_word(text, none) && !trimmed(text).empty()) {
    const std::string_view name = text.substr(0, text.find(','));
    memory.values.put(known[parse_choice(name, names)]->value_name(), {});
    text.remove_prefix(std::min(text.size(), name.size() + 1));
  }
}

Text read_packages(const Memory& memory) {
  std::vector<std::string_view> names;
  for (const Package* package : active_packages(memory)) {
    if (is_system_package(memory, *package)) names.emplace_back(package->name);
  }
  return names.empty() ? Text() : fmt::format("{}", fmt::join(names, ","));
}

/// "test_01_tries_left" in the MF, and "5015_test_01_tries_left" below it.
Setting object_counter(const Path& directory, const Object& object) {
  std::string name = canonical(directory.text() + '/' + label_of(object.address)).substr(5);
  std::ranges::replace_if(
      name, [](char letter) { return letter == '/' || letter == '.'; }, '_');
  const auto in = [directory, address = object.address](const Memory& memory) {
    return object_in(memory.file(directory), address).value_or(Object());
  };
  return {.name = name.append(counter_suffix),
          .help = fmt::format("Tries left, from 0 (blocked) to {}", object.max_tries()),
          .write =
              [=](Memory& memory, std::string_view text) {
                Object changed = in(memory);
                changed.set_tries_left(low_byte(parse_number(text, 0, changed.max_tries())));
                put_object(memory.files.edit(directory), changed);
              },
          .read = [=](const Memory& memory) { return std::to_string(in(memory).tries_left()); }};
}

}  // namespace

std::vector<Setting> settings() {
  std::vector<Setting> all{
      {"phase", "Life cycle phase: administration, operational, manufacturing, or any other", false,
       write_phase,
       [](const Memory& memory) { return std::string(name_of(stored_phase(memory))); }},
      {serial_value, "Chip serial number: 12 hex digits, or random", false, write_serial,
       [](const Memory& memory) { return to_hex(memory.value(serial_value)); }},
      system_key_setting(system_key::start, "StartKey", 0xFF),
      system_key_setting(system_key::package_load, "PackageLoadKey", 0x00),
      {"packages", "System packages, with commas between them, or none", false, write_packages,
       read_packages},
      atr_setting(),
  };
  for (Setting& setting : pkcs15::token_settings()) all.push_back(std::move(setting));
  return all;
}

std::vector<Setting> counters(const Memory& memory) {
  std::vector<Setting> all = code_counters(memory);
  for (const auto& [path, file] : memory.files) {
    for (const Object& object : objects_in(file)) {
      if (object.max_tries() != 0) all.push_back(object_counter(path, object));
    }
  }
  return all;
}

}  // namespace softcard::cardos
