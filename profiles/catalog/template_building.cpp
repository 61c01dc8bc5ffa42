// How a template, a description and settings become a card's memory.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/overlap.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard {

namespace {

std::string value_in(const Node& entry, const Setting& setting) {
  const std::string& text = entry.scalar();
  const bool is_path = setting.names_file && !text.empty() && !stands_for_no_file(text);
  return is_path ? (std::filesystem::path(entry.file).parent_path() / text).string() : text;
}

/// Two entries may be about one file, under two of its names.
void warn_of_contradictions(const Memory& memory, const Node& description, const Warn& warn) {
  std::map<std::pair<Path, std::string>, const Node*> said;
  for (const Node& entry : description.entries_of("files")) {
    if (entry.kind != Node::Kind::map || entry.find("attributes") != nullptr) continue;
    const Path file = memory.resolved(Path::parse(entry.key));
    for (const char* key : {"active", "usable_when_inactive", "shareable"}) {
      const Node* given = entry.find(key);
      if (given == nullptr) continue;
      const Node* earlier = std::exchange(said[{file, key}], given);
      if (earlier != nullptr && earlier->as(parse_flag) != given->as(parse_flag))
        warn(fmt::format(
            "{}:{}: {} contradicts line {}, which is about the same file, {}. The later one holds",
            given->file, given->line, key, earlier->line, file.text()));
    }
  }
}

void write_section(Memory& memory, const Section& section, const Node& given, const Warn& warn) {
  if (section.write_and_warn) section.write_and_warn(memory, given, warn);
  if (section.write) section.write(memory, given);
  if (section.review) section.review(given, warn);
  if (const std::optional<Path> copy = section.other_copy(memory))
    warn(
        fmt::format("{}:{}: {} is only for the SIM. The USIM has its own copy, {}; change that "
                    "under 'files:'",
                    given.file, given.line, section.name, copy->text()));
}

bool is_section_of_profile(std::string_view key) {
  return std::ranges::any_of(family_named("uicc").schema.sections,
                             [&](const Section& section) { return is_word(key, section.name); });
}

[[noreturn]] void refuse_setting_of_profile(std::string_view setting) {
  throw UsageError(fmt::format(
      "{} belongs to a profile; give it under 'profiles:', or with `set --profile ICCID`",
      setting.substr(0, 60)));
}

}  // namespace

Memory Template::apply_layers() const {
  Memory memory;
  memory.values.put(value_name::family, to_bytes(family_->name));
  memory.values.put(value_name::made_from, to_bytes(name_));
  for (const std::shared_ptr<const Node>& layer : layers_) {
    describe_values(memory, *layer);
    apply_files(memory, *layer);
    for (const Node& entry : layer->entries_of("settings")) {
      setting_named(entry.key).write(memory, entry.scalar());
    }
  }
  return memory;
}

// The layers take most of a fresh card's time, so their result is kept. What is random in it is
// drawn anew. A generated key has a certificate that depends on it, and is never kept.
Memory Template::fresh_layers() const {
  const std::vector<Default>& defaults = applied_->defaults;
  if (std::ranges::count(defaults, "generate", &Default::value) != 0) return apply_layers();
  std::call_once(applied_->once, [this] { applied_->memory = apply_layers(); });
  Memory memory = applied_->memory;
  for (const Default& item : defaults) {
    if (item.value == "random") item.setting->write(memory, item.value);
  }
  return memory;
}

Memory Template::build(const Settings& settings, const Warn& warn) const {
  Memory memory = fresh_layers();
  family_->schema.finish(memory);
  if (description_) apply_description(memory, *description_, warn);
  write_settings(memory, settings);
  warn_of_values(memory, settings, warn);
  if (description_) marks_.warn_of_losses(*description_, secrets(), settings, warn);
  return memory;
}

std::vector<std::pair<Setting, std::string>> Template::listed() const {
  std::vector<std::pair<Setting, std::string>> all;
  for (const Default& item : defaults_) {
    if (item.setting->is_listed) all.emplace_back(*item.setting, item.value);
  }
  const Memory fresh = build({});
  for (const Setting& counter : family_->schema.counters(fresh))
    all.emplace_back(counter, counter.read(fresh).value_or(""));
  return all;
}

bool Template::takes(const Memory& memory, std::string_view setting) const {
  const auto is_it = [&](const Setting& known) { return is_word(setting, known.name); };
  return find_setting(setting) != nullptr || find_derivation(setting) != nullptr ||
         std::ranges::any_of(family_->schema.counters(memory), is_it);
}

void Template::apply(Memory& memory, const Settings& settings, const Warn& warn) const {
  write_settings(memory, settings);
  warn_of_values(memory, settings, nullptr, warn);
}

void Template::apply(Memory& memory, const Node& changes, const Settings& settings,
                     const Warn& warn) const {
  if (changes.entries().empty()) changes.fail("this is empty, and would change nothing");
  if (const Node* base = changes.find("template")) {
    base->fail(
        "with a template this is a whole card, not a change to one; remove the line, or use `new` "
        "or `restore`");
  }
  check_keys(changes);
  for (const Node& entry : changes.entries_of("settings")) {
    if (!is_counter(entry.key)) entry.blamed([&] { index_of(entry.key); });
  }
  apply_description(memory, changes, warn);
  write_settings(memory, settings);
  warn_of_values(memory, settings, &changes, warn);
}

void Template::write_settings(Memory& memory, const Settings& settings) const {
  std::map<const Setting*, std::string_view> given;  // This sorts them in the family's order.
  for (const auto& [name, value] : settings) {
    if (!is_counter(name) && find_derivation(name) == nullptr)
      given[defaults_[index_of(name)].setting] = value;
  }
  std::string current;
  try {
    for (const auto& [setting, value] : given) {
      current = setting->name;
      setting->write_given(memory, value);
    }
    for (const auto& [name, value] : settings) {
      current = name;
      if (is_counter(name)) set_counter(memory, name, value);
      const Derivation* derivation = find_derivation(name);
      if (derivation == nullptr) continue;
      const Setting* derived = find_setting(derivation->setting);
      const std::string result = derivation->derive(memory, value);
      const bool is_also_given = given.contains(derived) && !is_word(given.at(derived), "random");
      if (is_also_given && derived->read(memory) != result)
        throw UsageError(
            fmt::format("the {0} that is given does not follow from it; keep one of {1} and {0}",
                        derived->name, derivation->name));
      derived->write(memory, result);
    }
  } catch (const UsageError& failure) {
    throw UsageError(current + ": " + failure.what());
  }
  memory.keep_changes();
}

void Template::warn_of_values(const Memory& memory, const Settings& settings,
                              const Node* description, const Warn& warn) const {
  std::set<std::string> given;
  for (const auto& [name, value] : settings) given.insert(canonical(name));
  if (description != nullptr) {
    for (const Node& entry : description->entries_of("settings"))
      given.insert(canonical(entry.key));
  }
  for (const Default& item : defaults_) {
    const Setting& setting = *item.setting;
    if (!setting.warning || !given.contains(setting.name)) continue;
    if (const auto warning = setting.warning(memory, given)) warn(setting.name + ": " + *warning);
  }
}

void Template::check_keys(const Node& description) const {
  std::vector<std::string_view> keys{"template", "summary", "settings",           "files",
                                     "codes",    "values",  export_mark::left_out};
  for (const Section& section : family_->schema.sections) keys.push_back(section.name);
  for (const Node& entry : description.entries()) {
    const auto is_this = [&](const Default& item) {
      return is_word(entry.key, item.setting->name);
    };
    if (std::ranges::any_of(defaults_, is_this))
      entry.fail(entry.key + " is a setting; put it under 'settings:'");
    if (family_->name == euicc::family_name && is_section_of_profile(entry.key))
      entry.blamed([] { refuse_setting_of_profile("this"); });
  }
  description.allow_only(keys);
}

void Template::set_counter(Memory& memory, std::string_view name, std::string_view value) const {
  const std::vector<Setting> all = family_->schema.counters(memory);
  std::vector<std::string_view> known;
  for (const Setting& counter : all) {
    if (is_word(name, counter.name)) {
      counter.write(memory, value);
      return;
    }
    known.emplace_back(counter.name);
  }
  if (family_->name == euicc::family_name) refuse_setting_of_profile("this");
  throw UsageError(fmt::format("the card has no such counter; it has {}",
                               known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
}

std::size_t Template::index_of(std::string_view setting) const {
  std::vector<std::string_view> known;
  for (const Default& item : defaults_) {
    if (is_word(setting, item.setting->name)) return known.size();
    known.emplace_back(item.setting->name);
  }
  if (family_->name == euicc::family_name && named("usim").find_setting(setting) != nullptr)
    refuse_setting_of_profile(setting);
  if (canonical(setting).find("tries") != std::string::npos)
    throw UsageError(fmt::format("unknown setting '{}'; a code's counter is CODE{}",
                                 setting.substr(0, 60), counter_suffix));
  if (const Derivation* derivation = find_derivation(setting))
    throw UsageError(fmt::format("the card keeps only {}; give that here, or give --set {}=VALUE",
                                 derivation->setting, derivation->name));
  throw UsageError(unknown_name(name_ + " setting", setting, known, where_settings_are_listed()));
}

std::vector<std::string> Template::secrets() const {
  std::vector<std::string> names;
  for (const Default& item : defaults_) {
    if (item.setting->secret && item.value != none) names.push_back(item.setting->name);
  }
  return names;
}

void Template::apply_files(Memory& memory, const Node& layer) const {
  for (const Node& entry : layer.entries_of("files"))
    apply_file_entry(family_->schema, memory, entry);
}

void Template::apply_description(Memory& memory, const Node& description, const Warn& warn) const {
  // An export of release 0.2 gives a card's text as it is, even with control characters.
  const auto write_entry = [&](const Setting& setting, const Node& entry) {
    const std::string value = value_in(entry, setting);
    if (marks_.is_export && setting.is_text) {
      setting.write(memory, value);
    } else {
      setting.write_given(memory, value);
    }
  };
  // A setting may hold only for the files that are to come, as less memory does.
  std::vector<std::pair<const Setting*, const Node*>> postponed;
  const Node* settings = description.find("settings");
  for (const Setting& setting : family_->schema.settings) {
    const Node* entry = settings != nullptr ? settings->find(setting.name) : nullptr;
    try {
      if (entry != nullptr) write_entry(setting, *entry);
    } catch (const UsageError&) {
      postponed.emplace_back(&setting, entry);
    }
  }
  const Overlap overlap(family_->schema, description, memory);
  describe_values(memory, description);
  describe_codes(memory, description);
  overlap.apply_files(memory);
  warn_of_contradictions(memory, description, warn);
  for (const Section& section : family_->schema.sections) {
    const Node* given = description.find(section.name);
    if (given != nullptr) write_section(memory, section, *given, warn);
  }
  const Node* files = description.find("files");
  const auto finish = [&] {
    (files != nullptr ? *files : description).blamed([&] { family_->schema.finish(memory); });
  };
  finish();
  if (overlap.restore_settings(memory, warn)) finish();
  for (const auto& [setting, entry] : postponed) {
    entry->blamed([&write_entry, &late = *setting, &given = *entry] { write_entry(late, given); });
    finish();
  }
  for (const Node& entry : description.entries_of("settings")) {
    if (is_counter(entry.key))
      entry.blamed([&] { set_counter(memory, entry.key, entry.scalar()); });
  }
}

}  // namespace softcard
