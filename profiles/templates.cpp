#include "profiles/templates.hpp"

#include "card-core/bytes.hpp"
#include "profiles/text/values.hpp"

namespace softcard {
namespace {

const std::map<std::string_view, std::string_view>& template_texts() {
  static const std::map<std::string_view, std::string_view> texts{
#include "template_texts.inc"
  };
  return texts;
}

const std::vector<Node>& section(const Node& layer, std::string_view name) {
  static const std::vector<Node> nothing;
  const Node* found = layer.find(name);
  return found != nullptr ? found->entries() : nothing;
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
  const std::string own_name(found->first);
  Node layer = Node::from_yaml(std::string(found->second), own_name);

  const Node* base = layer.find("template");
  Template result = base != nullptr ? named(base->scalar()) : Template();
  if (const Node* family = layer.find("family")) result.family_ = &family_named(family->scalar());
  for (const Node& entry : section(layer, "settings")) {
    const std::vector<Setting>& known = result.family_->settings();
    const auto setting = std::ranges::find(known, entry.key, &Setting::name);
    if (setting == known.end()) entry.fail("the family has no such setting");
    auto inherited = std::ranges::find(result.defaults_, &*setting, &Default::setting);
    if (inherited == result.defaults_.end())
      inherited = result.defaults_.insert(inherited, {&*setting});
    inherited->value = entry.scalar();
  }
  result.name_ = own_name;
  result.layers_.push_back(std::move(layer));
  return result;
}

Memory Template::build(const Settings& settings) const {
  Memory memory;
  memory.values.put(value_name::family, to_bytes(family_->name()));
  memory.values.put(value_name::made_from, to_bytes(name_));
  for (const Node& layer : layers_) {
    for (const Node& entry : section(layer, "values"))
      memory.values.put(entry.key, entry.as(from_hex));
    apply_files(memory, layer);
    apply_settings(memory, layer);
  }

  std::map<const Setting*, std::string_view> given;
  for (const auto& [name, value] : settings) given[&setting_named(name)] = value;
  for (const auto& [setting, value] : given) {
    try {
      setting->write(memory, value);
    } catch (const UsageError& failure) {
      throw UsageError(setting->name + ": " + failure.what());
    }
  }
  memory.keep_changes();
  return memory;
}

const Setting& Template::setting_named(std::string_view name) const {
  std::vector<std::string_view> known;
  for (const Default& item : defaults_) {
    if (is_word(name, item.setting->name)) return *item.setting;
    known.emplace_back(item.setting->name);
  }
  throw UsageError(unknown_name(name_ + " setting", name, known));
}

void Template::apply_settings(Memory& memory, const Node& layer) const {
  for (const Node& entry : section(layer, "settings")) {
    entry.blamed([&] { setting_named(entry.key).write(memory, entry.scalar()); });
  }
}

void Template::apply_files(Memory& memory, const Node& layer) const {
  for (const Node& entry : section(layer, "files")) {
    family_->describe_file(memory, entry.blamed([&] { return Path::parse(entry.key); }), entry);
  }
}

}  // namespace softcard
