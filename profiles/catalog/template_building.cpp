// How a template, a description and settings become a card's memory.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/overlap.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard {

namespace {

std::string value_in(const Node& entry, const Setting& setting) {
  const std::string& text = entry.scalar();
  const bool is_path = setting.names_file && !stands_for_no_file(text);
  return is_path ? (std::filesystem::path(entry.file).parent_path() / text).string() : text;
}

}  // namespace

Memory Template::build(const Settings& settings, const Warn& warn) const {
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
  family_->schema.finish(memory);
  if (description_) apply_description(memory, *description_, warn);
  apply(memory, settings);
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
  return std::ranges::any_of(defaults_,
                             [&](const Default& item) { return is_it(*item.setting); }) ||
         std::ranges::any_of(family_->schema.counters(memory), is_it);
}

void Template::apply(Memory& memory, const Settings& settings) const {
  std::map<const Setting*, std::string_view> given;  // In the family's order.
  for (const auto& [name, value] : settings) {
    if (!is_counter(name)) given[defaults_[index_of(name)].setting] = value;
  }
  std::string current;
  try {
    for (const auto& [setting, value] : given) {
      current = setting->name;
      setting->write(memory, value);
    }
    for (const auto& [name, value] : settings) {
      current = name;
      if (is_counter(name)) set_counter(memory, name, value);
    }
  } catch (const UsageError& failure) {
    throw UsageError(current + ": " + failure.what());
  }
  memory.keep_changes();
}

void Template::apply(Memory& memory, const Node& changes, const Warn& warn) const {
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
  memory.keep_changes();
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
  }
  description.allow_only(keys);
}

void Template::set_counter(Memory& memory, std::string_view name, std::string_view value) const {
  const std::vector<Setting> all = family_->schema.counters(memory);
  std::vector<std::string_view> known;
  for (const Setting& counter : all) {
    if (is_word(name, counter.name)) return counter.write(memory, value);
    known.emplace_back(counter.name);
  }
  throw UsageError(fmt::format("the card has no such counter; it has {}",
                               known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
}

std::size_t Template::index_of(std::string_view setting) const {
  std::vector<std::string_view> known;
  for (const Default& item : defaults_) {
    if (is_word(setting, item.setting->name)) return known.size();
    known.emplace_back(item.setting->name);
  }
  if (canonical(setting).find("tries") != std::string::npos)
    throw UsageError(fmt::format("unknown setting '{}'; a code's counter is CODE{}",
                                 setting.substr(0, 60), counter_suffix));
  throw UsageError(unknown_name(name_ + " setting", setting, known));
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
  // A setting may hold only for the files that are to come, as less memory does.
  std::vector<std::pair<const Setting*, const Node*>> postponed;
  const Node* settings = description.find("settings");
  for (const Setting& setting : family_->schema.settings) {
    const Node* entry = settings != nullptr ? settings->find(setting.name) : nullptr;
    try {
      if (entry != nullptr) setting.write(memory, value_in(*entry, setting));
    } catch (const UsageError&) {
      postponed.emplace_back(&setting, entry);
    }
  }
  const Overlap overlap(family_->schema, description, memory);
  describe_values(memory, description);
  describe_codes(memory, description);
  overlap.apply_files(memory);
  for (const Section& section : family_->schema.sections) {
    const Node* given = description.find(section.name);
    if (given == nullptr) continue;
    section.write(memory, *given);
    if (const std::optional<Path> copy = section.other_copy(memory))
      warn(
          fmt::format("{}:{}: {} is only for the SIM. The USIM has its own copy, {}; change that "
                      "under 'files:'",
                      given->file, given->line, section.name, copy->text()));
  }
  const Node* files = description.find("files");
  const auto finish = [&] {
    (files != nullptr ? *files : description).blamed([&] { family_->schema.finish(memory); });
  };
  finish();
  if (overlap.settle(memory, warn)) finish();
  for (const auto& [setting, entry] : postponed) {
    entry->blamed([&memory, &late = *setting, &given = *entry] {
      late.write(memory, value_in(given, late));
    });
    finish();
  }
  for (const Node& entry : description.entries_of("settings")) {
    if (is_counter(entry.key))
      entry.blamed([&] { set_counter(memory, entry.key, entry.scalar()); });
  }
}

}  // namespace softcard
