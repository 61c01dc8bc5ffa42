#include "profiles/catalog/templates.hpp"

#include <mutex>

#include "card-core/image/image.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/profiles/source.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard {
namespace {

const std::map<std::string_view, std::string_view>& template_texts() {
  static const std::map<std::string_view, std::string_view> texts{
#include "template_texts.inc"
  };
  return texts;
}

}  // namespace

void refuse_package(const std::string& path) {
  if (is_package_file(path))
    throw UsageError(path + " is a profile package; `softcard import` makes an image of it");
}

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

const Setting* Template::find_setting(std::string_view name) const {
  for (const Default& item : defaults_) {
    if (is_word(name, item.setting->name)) return item.setting;
  }
  return nullptr;
}

const Derivation* Template::find_derivation(std::string_view name) const {
  for (const Derivation& derivation : family_->schema.derivations) {
    if (is_word(name, derivation.name) && find_setting(derivation.setting) != nullptr)
      return &derivation;
  }
  return nullptr;
}

std::optional<std::string> Template::described_value(std::string_view setting) const {
  const Node* settings = description_ ? description_->find("settings") : nullptr;
  const Node* entry = settings != nullptr ? settings->find(setting) : nullptr;
  return entry != nullptr ? std::optional(entry->scalar()) : std::nullopt;
}

const Setting& Template::setting_named(const std::string& name) const {
  const auto found = std::ranges::find(family_->schema.settings, name, &Setting::name);
  if (found == family_->schema.settings.end())
    throw Error("a template names the unknown setting " + name);
  return *found;
}

Template Template::read_built_in(const std::string& name, std::string_view yaml) {
  Node layer = Node::from_yaml(std::string(yaml), name);

  const Node* base = layer.find("template");
  Template result = base != nullptr ? named(base->scalar()) : Template();
  if (const Node* family = layer.find("family")) result.family_ = &family_named(family->scalar());
  for (Default& inherited : result.defaults_)
    inherited.setting = &result.setting_named(inherited.setting->name);
  for (const Node& entry : layer.entries_of("settings")) {
    const Setting* setting = &result.setting_named(entry.key);
    auto known = std::ranges::find(result.defaults_, setting, &Default::setting);
    if (known == result.defaults_.end()) known = result.defaults_.insert(known, {setting});
    known->value = entry.scalar();
  }
  result.name_ = name;
  result.summary_ = layer.at("summary").scalar();
  result.layers_.push_back(std::make_shared<const Node>(std::move(layer)));
  result.applied_ = std::make_shared<AppliedLayers>();
  result.applied_->defaults = result.defaults_;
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
  refuse_package(source);
  LineReader lines(source);
  const std::string text = lines.rest(Node::max_text);
  Template result = described_by(Node::from_yaml(text, lines.name()));
  result.marks_ = ExportMarks::in(text);
  result.marks_.bring_up_to_date(*result.description_);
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
    const std::size_t index = entry.blamed([&] { return result.index_of(entry.key); });
    result.defaults_[index].value = entry.scalar();
  }
  result.description_ = std::move(description);
  return result;
}

}  // namespace softcard
