#include "profiles/catalog/templates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mutex>

#include "card-core/bytes.hpp"
#include "card-core/image/image.hpp"
#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/overlap.hpp"
#include "profiles/kit/description/files.hpp"
#include "profiles/kit/description/raw.hpp"

namespace softcard {
namespace {

const std::map<std::string_view, std::string_view>& template_texts() {
  static const std::map<std::string_view, std::string_view> texts{
#include "template_texts.inc"
  };
  return texts;
}

const Setting& setting_of(const Family& family, const std::string& name) {
  const auto found = std::ranges::find(family.schema.settings, name, &Setting::name);
  if (found == family.schema.settings.end())
    throw Error("a template names the unknown setting " + name);
  return *found;
}

std::string value_in(const Node& entry, const Setting& setting) {
  const std::string& text = entry.scalar();
  const bool is_path = setting.names_file && !is_word(text, none) && !is_word(text, "generate") &&
                       !is_word(text, "random");
  return is_path ? (std::filesystem::path(entry.file).parent_path() / text).string() : text;
}

bool is_counter(std::string_view setting) {
  return canonical(setting).ends_with(counter_suffix);
}

}  // namespace

std::vector<std::string_view> Template::names() {
  std::vector<std::string_view> names;
  for (const auto& [name, text] : template_texts()) names.push_back(name);
  return names;
}

bool Template::exists(std::string_view name) {
  return std::ranges::any_of(names(), [&](std::string_view known) { return is_word(name, known); });
}

Template Template::named(std::string_view name) {
  const auto found = std::ranges::find_if(
      template_texts(), [&](const auto& known) { return is_word(name, known.first); });
  if (found == template_texts().end()) throw UsageError(unknown_name("template", name, names()));

  // A test suite asks for the same few over and over, and reading one takes longer than the rest.
  static std::recursive_mutex mutex;
  static std::map<std::string_view, Template> read;
  const std::lock_guard lock(mutex);
  if (!read.contains(found->first))
    read.emplace(found->first, read_built_in(std::string(found->first), found->second));
  return read.at(found->first);
}

Template Template::read_built_in(const std::string& name, std::string_view yaml) {
  Node layer = Node::from_yaml(std::string(yaml), name);

  const Node* base = layer.find("template");
  Template result = base != nullptr ? named(base->scalar()) : Template();
  if (const Node* family = layer.find("family")) result.family_ = &family_named(family->scalar());
  for (Default& inherited : result.defaults_)
    inherited.setting = &setting_of(*result.family_, inherited.setting->name);
  for (const Node& entry : layer.entries_of("settings")) {
    const Setting* setting = &setting_of(*result.family_, entry.key);
    auto known = std::ranges::find(result.defaults_, setting, &Default::setting);
    if (known == result.defaults_.end()) known = result.defaults_.insert(known, {setting});
    known->value = entry.scalar();
  }
  result.name_ = name;
  result.summary_ = layer.at("summary").scalar();
  result.layers_.push_back(std::make_shared<const Node>(std::move(layer)));
  return result;
}

bool Template::is_description(const std::filesystem::path& path) {
  return is_word(path.extension().string(), ".yaml") || is_word(path.extension().string(), ".yml");
}

Template Template::open(const std::string& source) {
  std::error_code ignored;
  const bool is_file = source == "-" || source.find('/') != source.npos || is_description(source) ||
                       std::filesystem::is_regular_file(source, ignored);
  if (!is_file || exists(source)) return named(source);
  if (is_image(source))
    throw UsageError(source +
                     " is an image; this needs a template or a description, which `softcard "
                     "export` makes of an image");
  LineReader lines(source);
  const std::string text = lines.rest(Node::max_text);
  Template result = described_by(Node::from_yaml(text, lines.name()));
  const auto has = [&](std::string_view line) {
    return ('\n' + text).find(fmt::format("\n{}\n", line)) != text.npos;
  };
  result.marks_ = {.is_cut = has(export_mark::start) && !has(export_mark::end),
                   .hides_unnamed_secrets = has(export_mark::masked) && !has(export_mark::start)};
  result.code_page_ = lines.code_page();
  return result;
}

Template Template::described_by(Node description) {
  if (description.find("template") == nullptr) {
    description.fail("say what to start from, with a line such as 'template: gsm-sim'");
  }
  Template result = description.at("template").as(named);
  result.check_keys(description);
  for (const Node& entry : description.entries_of("settings")) {
    if (is_counter(entry.key)) continue;
    result.defaults_[entry.blamed([&] { return result.index_of(entry.key); })].value =
        entry.scalar();
  }
  result.description_ = std::move(description);
  return result;
}

Memory Template::build(const Settings& settings, const Warn& warn) const {
  Memory memory;
  memory.values.put(value_name::family, to_bytes(family_->name));
  memory.values.put(value_name::made_from, to_bytes(name_));
  for (const std::shared_ptr<const Node>& layer : layers_) {
    describe_values(memory, *layer);
    apply_files(memory, *layer);
    for (const Node& entry : layer->entries_of("settings")) {
      setting_of(*family_, entry.key).write(memory, entry.scalar());
    }
  }
  family_->schema.finish(memory);
  if (description_) apply_description(memory, *description_, warn);
  apply(memory, settings);
  warn_of_losses(settings, warn);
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

void Template::warn_of_losses(const Settings& settings, const Warn& warn) const {
  if (!description_) return;
  if (marks_.is_cut)
    warn(description_->file +
         " is cut off: it lacks the line '# end' of an export, and the card may lack what came "
         "before that");
  std::vector<std::string> lost;
  if (const Node* named = description_->find(export_mark::left_out)) {
    for (const Node& item : named->items()) lost.push_back(item.scalar());
  }
  for (const Default& item : defaults_) {
    if (marks_.hides_unnamed_secrets && item.setting->secret && item.value != none)
      lost.push_back(item.setting->name);
  }
  const Node* described = description_->find("settings");
  std::erase_if(lost, [&](const std::string& name) {
    return settings.contains(name) || (described != nullptr && described->find(name) != nullptr);
  });
  if (lost.empty()) return;
  warn(
      fmt::format("{} was exported without --show-secrets, so these secrets are not the card's "
                  "own, but the template's: {}",
                  description_->file, fmt::join(lost, ", ")));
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
