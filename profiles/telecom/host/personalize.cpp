// The commands that take a blank SIM or UICC to a description.
#include <fmt/format.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/kit/chv_script.hpp"
#include "profiles/kit/text/counts.hpp"
#include "profiles/telecom/card/commands/commands.hpp"
#include "profiles/telecom/card/phone_book/layout.hpp"
#include "profiles/telecom/host/chapters.hpp"
#include "profiles/telecom/host/tools.hpp"

namespace softcard::telecom {
namespace {

void select(ScriptWriter& script, const Path& path) {
  en726::select_path(script, gsm_class, path);
}

void send(ScriptWriter& script, std::uint8_t instruction, ByteView data) {
  script.send(make_apdu({gsm_class, instruction, 0, 0}, data));
}

void send_without_data(ScriptWriter& script, std::uint8_t instruction) {
  script.send({gsm_class, instruction, 0, 0, 0});
}

bool same_header(const File& one, const File& other) {
  return one.structure == other.structure && one.record_length == other.record_length &&
         one.access == other.access && one.attributes == other.attributes;
}

void remove_files(ScriptWriter& script, const Memory& target, const StandardFiles& files) {
  const Memory blank = script.memory();
  for (const auto& [path, file] : blank.files) {
    const File* wanted = target.files.find(path);
    const bool is_gone = script.memory().files.find(path) == nullptr;
    if (is_gone || (wanted != nullptr && same_header(file, *wanted))) continue;
    const std::string purpose = wanted != nullptr ? ", to make it anew." : ".";
    script.explain("Delete " + files.plain_name(path, file) + purpose, title_of(path, file));
    select(script, path.parent());
    send(script, ins::delete_file, from_number(path.id(), sizeof(FileId)));
  }
}

void shape_file(ScriptWriter& script, const Memory& target, const Path& path,
                const FileMaker& maker) {
  const File& wanted = target.file(path);
  const File* file = script.memory().files.find(path);
  if (file != nullptr && file->content.size() == wanted.content.size()) return;
  const bool creates = file == nullptr;
  if (!creates) maker.allow_resizing(script, path);
  const std::string verb = creates ? "Create " : "Resize ";
  script.explain(verb + maker.files.plain_name(path, wanted) + '.', title_of(path, wanted));
  select(script, path.parent());
  send(script, creates ? ins::create_file : ins::resize_file, maker.creation_fcp(target, path));
}

/// Gives words such as ": 4 entries".
std::string entries_in(const Memory& memory, const Path& path) {
  const auto is_entry = [](const Fact& fact) { return is_digits(fact.label); };
  const std::size_t count = std::ranges::count_if(sim_files().decode(memory, path), is_entry);
  if (count == 0) return "";
  return ": " + count_of(count, "entry", "entries");
}

void update_record(ScriptWriter& script, std::size_t number, std::uint8_t mode, ByteView record) {
  script.send(make_apdu({gsm_class, ins::update_record, low_byte(number), mode}, record));
}

void update_records(ScriptWriter& script, const File& now, const File& wanted) {
  if (wanted.structure == Structure::cyclic) {
    // Each record becomes the newest, so the oldest is written first.
    for (std::size_t number = wanted.record_count(); number >= 1; --number)
      update_record(script, 0, record_mode::previous, wanted.record(number));
    return;
  }
  for (std::size_t number = 1; number <= wanted.record_count(); ++number) {
    if (!std::ranges::equal(now.record(number), wanted.record(number)))
      update_record(script, number, record_mode::absolute, wanted.record(number));
  }
}

bool is_filled(const File& now, const File& wanted) {
  return now.content == wanted.content && now.active == wanted.active;
}

void fill_file(ScriptWriter& script, const Memory& target, const Path& path,
               const FileMaker& maker) {
  const File& wanted = target.file(path);
  const File now = script.memory().file(path);
  if (is_filled(now, wanted)) return;
  script.explain("Write " + maker.files.plain_name(path, wanted) + entries_in(target, path) + '.',
                 title_of(path, wanted));
  select(script, path);
  if (!now.active) send_without_data(script, ins::activate_file);
  maker.write_other(script, wanted);
  if (wanted.structure == Structure::transparent)
    script.update_binary(gsm_class, now.content, wanted.content);
  if (now.content != wanted.content) update_records(script, now, wanted);
  if (!wanted.active) send_without_data(script, ins::deactivate_file);
}

void write_keys(ScriptWriter& script, const Memory& target, const StandardFiles& files) {
  constexpr std::uint8_t opc_follows = 1;
  const Memory blank = script.memory();
  for (const auto& [path, file] : blank.files) {
    const std::string key = to_text(file.attribute(attribute::key));
    if (key.empty() || script.memory().value(key) == target.value(key)) continue;
    script.explain("Write " + files.plain_name(path, file) + '.', title_of(path, file));
    select(script, path);
    const Bytes prefix(file.content.size() - key_size, opc_follows);
    send(script, ins::update_binary, join(prefix, target.value(key)));
  }
}

/// Selecting IMSI or LOCI under fixed dialling would invalidate them, so what switches that on is
/// last. Only EF PBC follows it, in which the card marks what is written to EF ADN.
std::vector<Path> writing_order(const Memory& target) {
  std::vector<Path> paths;
  for (const auto& [path, file] : target.files) paths.push_back(path);
  std::stable_partition(paths.begin(), paths.end(), [](const Path& path) {
    return path != path::adn && path != path::service_table;
  });
  for (const phone_book::Layout& layout : phone_book::layouts_of(target)) {
    for (const phone_book::FileSet& set : layout.sets) {
      const phone_book::Part* pbc = set.find(phone_book::Kind::pbc);
      if (pbc == nullptr) continue;
      std::erase(paths, pbc->path);
      paths.push_back(pbc->path);
    }
  }
  return paths;
}

/// Gives the blank the target's files, with their sizes.
void lay_out_files(ScriptWriter& script, const Memory& target, const FileMaker& maker) {
  remove_files(script, target, maker.files);
  for (const auto& [path, file] : target.files) {
    if (maker.comes_first(path) && script.memory().files.find(path) != nullptr)
      fill_file(script, target, path, maker);
  }
  for (const auto& [path, file] : target.files) shape_file(script, target, path, maker);
}

/// No command of phase 1 writes the identity, so the story can only show it.
void read_identity_of_chip(ScriptWriter& script) {
  const File* imsi = script.memory().files.find(path::imsi);
  if (imsi == nullptr || all_equal(imsi->content, erased)) return;
  script.start_chapter(
      "This SIM is of the first generation. Its number, identity and key came with the chip, and "
      "no command can change them.");
  script.explain("Read the subscriber's identity.", title_of(path::imsi, *imsi));
  const std::uint8_t size = low_byte(imsi->content.size());
  select(script, path::imsi);
  script.try_out({gsm_class, ins::read_binary, 0, 0, size});
}

bool has_work(Chapter chapter, const Memory& now, const Memory& target,
              const StandardFiles& files) {
  if (chapter == Chapter::key) return now.value(value::ki) != target.value(value::ki);
  if (chapter == Chapter::pin) {
    const SecretCode* pin = target.codes.find("pin1");
    return pin != nullptr && pin->enabled && !now.codes.at("pin1").enabled;
  }
  return std::ranges::any_of(target.files, [&](const Memory::FileEntry& entry) {
    const auto& [path, wanted] = entry;
    return !is_filled(now.file(path), wanted) && chapter_of(target, path, files) == chapter;
  });
}

void tell_story(ScriptWriter& script, const Memory& target, const FileMaker& maker) {
  script.entitle("A blank SIM becomes a subscriber");
  read_identity_of_chip(script);
  en726::present_codes(script, gsm_class);
  lay_out_files(script, target, maker);
  const std::vector<Path> paths = writing_order(target);
  for (const auto& [chapter, sentence] : chapters()) {
    if (!sentence.empty() && has_work(chapter, script.memory(), target, maker.files))
      script.start_chapter(std::string(sentence));
    if (chapter == Chapter::key) write_keys(script, target, maker.files);
    if (chapter == Chapter::pin) en726::change_chvs(script, gsm_class, target);
    for (const Path& path : paths) {
      if (chapter_of(target, path, maker.files) == chapter) fill_file(script, target, path, maker);
    }
  }
}

/// These take from a template all that makes it somebody's card.
Settings without_subscriber() {
  const std::string no_key = to_hex(Bytes(key_size, erased));
  Settings settings{{value::ki, no_key}, {value::opc, no_key}};
  for (const char* name : {"iccid", "imsi", "spn", "smsc"}) settings[name] = none;
  return settings;
}

}  // namespace

Settings blank_settings(const Memory& target, Scheme scheme) {
  std::vector<std::string_view> fixed{"algorithm",  "puk1",   "puk2", "adm1",  "adm2",
                                      "adm1_level", "memory", "atr",  "strict"};
  if (phase_of(target) == Phase::one) fixed.insert(fixed.end(), {"iccid", "imsi", "ki", "opc"});
  if (is_strict(target)) fixed.emplace_back("iccid");
  for (const char* pin : {"pin1", "pin2"}) {
    if (target.codes.find(pin) == nullptr) fixed.emplace_back(pin);
  }
  const std::vector<Setting> for_ota = ota_settings(sim_files());
  for (const Setting& setting : for_ota) {
    if (setting.read(target)) fixed.emplace_back(setting.name);
  }
  Settings blank = values_of(settings(sim_files()), target, fixed);
  if (scheme == Scheme::story) blank.merge(without_subscriber());
  return blank;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme,
                 const FileMaker& maker) {
  en726::refuse_physical(scheme);
  if (scheme == Scheme::story) {
    tell_story(script, target, maker);
    return;
  }
  en726::present_codes(script, gsm_class);
  // This comes first, while the service table still allows it.
  en726::change_chvs(script, gsm_class, target);
  write_keys(script, target, maker.files);
  lay_out_files(script, target, maker);
  for (const Path& path : writing_order(target)) fill_file(script, target, path, maker);
}

}  // namespace softcard::telecom
