// The commands that take a blank SIM to a description.
#include <fmt/format.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/fcp.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/gsm/host/decoders.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/gsm/host/plain_names.hpp"
#include "profiles/kit/chv_script.hpp"

namespace softcard::gsm {
namespace {

void select(ScriptWriter& script, const Path& path) {
  en726::select_path(script, gsm_class, path);
}

Bytes sim_creation_fcp(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  const Bytes rules = file.is_directory()
                          ? Bytes()
                          : tlv(AccessRules::expanded_tag, to_expanded(memory, file.access));
  return tlv(fcp_tag::whole, join(shape_items(path, file), rules));
}

bool same_header(const File& one, const File& other) {
  return one.structure == other.structure && one.record_length == other.record_length &&
         one.access == other.access && one.attributes == other.attributes;
}

void remove_files(ScriptWriter& script, const Memory& target) {
  for (const auto& [path, file] : Memory(script.memory()).files) {
    const File* wanted = target.files.find(path);
    if (script.memory().files.find(path) == nullptr ||
        (wanted != nullptr && same_header(file, *wanted)))
      continue;
    script.explain(
        "Delete " + plain_name(path, file) + (wanted != nullptr ? ", to make it anew." : "."),
        title_of(path, file));
    select(script, path.parent());
    script.send(make_apdu({gsm_class, 0xE4, 0, 0}, from_number(path.id(), 2)));
  }
}

void shape_file(ScriptWriter& script, const Memory& target, const Path& path,
                const FileMaker& maker) {
  const File& wanted = target.file(path);
  const File* file = script.memory().files.find(path);
  if (file != nullptr && file->content.size() == wanted.content.size()) return;
  const bool creates = file == nullptr;
  if (!creates) maker.allow_resizing(script, path);
  script.explain((creates ? "Create " : "Resize ") + plain_name(path, wanted) + '.',
                 title_of(path, wanted));
  select(script, path.parent());
  script.send(make_apdu({gsm_class, low_byte(creates ? 0xE0 : 0xD4), 0, 0},
                        maker.creation_fcp(target, path)));
}

/// Such as ": 4 entries".
std::string entries_in(const Memory& memory, const Path& path) {
  const std::size_t count = std::ranges::count_if(
      decode_file(memory, path), [](const Fact& fact) { return is_digits(fact.label); });
  return count == 0 ? "" : fmt::format(": {} {}", count, count == 1 ? "entry" : "entries");
}

void fill_file(ScriptWriter& script, const Memory& target, const Path& path,
               const FileMaker& maker) {
  const File& wanted = target.file(path);
  const File now = script.memory().file(path);
  if (now.content == wanted.content && now.active == wanted.active) return;
  script.explain("Write " + plain_name(path, wanted) + entries_in(target, path) + '.',
                 title_of(path, wanted));
  select(script, path);
  if (!now.active) script.send({gsm_class, 0x44, 0, 0, 0});
  maker.write_other(script, wanted);
  if (wanted.structure == Structure::transparent)
    script.update_binary(gsm_class, now.content, wanted.content);
  for (std::size_t number = 1; number <= wanted.record_count() && now.content != wanted.content;
       ++number) {
    if (wanted.structure == Structure::cyclic) {
      script.send(
          make_apdu({gsm_class, 0xDC, 0, 3}, wanted.record(wanted.record_count() + 1 - number)));
    } else if (!std::ranges::equal(now.record(number), wanted.record(number))) {
      script.send(make_apdu({gsm_class, 0xDC, low_byte(number), 4}, wanted.record(number)));
    }
  }
  if (!wanted.active) script.send({gsm_class, 0x04, 0, 0, 0});
}

void write_keys(ScriptWriter& script, const Memory& target) {
  for (const auto& [path, file] : Memory(script.memory()).files) {
    const std::string key = to_text(file.attribute(attribute::key));
    if (key.empty() || script.memory().value(key) == target.value(key)) continue;
    script.explain("Write " + plain_name(path, file) + '.', title_of(path, file));
    select(script, path);
    script.send(make_apdu({gsm_class, 0xD6, 0, 0},
                          join(Bytes(file.content.size() - key_size, 1), target.value(key))));
  }
}

/// Selecting IMSI or LOCI under fixed dialling would invalidate them, so what switches that on is
/// last.
std::vector<Path> writing_order(const Memory& target) {
  std::vector<Path> paths;
  for (const auto& [path, file] : target.files) paths.push_back(path);
  std::stable_partition(paths.begin(), paths.end(), [](const Path& path) {
    return path != path::adn && path != path::service_table;
  });
  return paths;
}

}  // namespace

Settings blank_settings(const Memory& target) {
  std::vector<std::string_view> fixed{"algorithm",  "puk1",   "puk2", "adm1",  "adm2",
                                      "adm1_level", "memory", "atr",  "strict"};
  if (phase_of(target) == Phase::one) fixed.insert(fixed.end(), {"iccid", "imsi", "ki", "opc"});
  if (is_strict(target)) fixed.emplace_back("iccid");
  for (const char* pin : {"pin1", "pin2"}) {
    if (target.codes.find(pin) == nullptr) fixed.emplace_back(pin);
  }
  const std::vector<Setting> for_ota = ota_settings({});
  for (const Setting& setting : for_ota) {
    if (setting.read(target)) fixed.emplace_back(setting.name);
  }
  return values_of(settings({}), target, fixed);
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  personalize(script, target, scheme, {.creation_fcp = sim_creation_fcp});
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme,
                 const FileMaker& maker) {
  en726::refuse_physical(scheme);
  en726::present_codes(script, gsm_class);
  // First, while the service table still allows it.
  en726::change_chvs(script, gsm_class, target);
  write_keys(script, target);
  remove_files(script, target);
  for (const auto& [path, file] : target.files) {
    if (maker.comes_first(path) && script.memory().files.find(path) != nullptr)
      fill_file(script, target, path, maker);
  }
  for (const auto& [path, file] : target.files) shape_file(script, target, path, maker);
  for (const Path& path : writing_order(target)) fill_file(script, target, path, maker);
}

}  // namespace softcard::gsm
