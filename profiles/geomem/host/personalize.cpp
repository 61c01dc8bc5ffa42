#include <fmt/format.h>

#include "profiles/geomem/card/card.hpp"
#include "profiles/geomem/host/family.hpp"
#include "profiles/kit/chv_script.hpp"

namespace softcard::geomem {

Settings blank_settings(const Memory& target) {
  std::vector<std::string_view> names;
  const std::vector<Setting>& all = family().schema.settings;
  for (const Setting& setting : all) names.emplace_back(setting.name);
  Settings fixed = values_of(all, target, names);
  for (const std::string pin : {"pin1", "pin2"}) {
    if (fixed[pin + "_can_change"] == "true") fixed.erase(pin);
    if (fixed[pin + "_can_disable"] == "true" && !fixed.contains(pin))
      fixed.erase(pin + "_enabled");
  }
  // The options of a CHV that the card lacks.
  std::erase_if(fixed, [](const auto& entry) {
    return entry.second == none && entry.first.starts_with("pin") && entry.first.size() > 4;
  });
  return fixed;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  en726::refuse_physical(scheme);
  en726::present_codes(script, card_class);
  for (const auto& [path, file] : Memory(script.memory()).files) {
    const File* wanted = target.files.find(path);
    if (wanted == nullptr || wanted->content == file.content) continue;
    script.explain(fmt::format("Write the block {:04X}.", path.id()), title_of(path, *wanted));
    en726::select_path(script, card_class, path);
    script.update_binary(card_class, file.content, wanted->content);
  }
  en726::change_chvs(script, card_class, target);
}

}  // namespace softcard::geomem
