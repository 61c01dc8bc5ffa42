#include "profiles/catalog/personalization.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "profiles/catalog/differences.hpp"

namespace softcard {

Personalization personalization_for(const Template& description, const Settings& settings,
                                    Scheme scheme) {
  const Family& family = description.family();
  if (!family.personalizer) throw Error("there are no scripts for " + description.name() + " yet");
  const Memory target = description.build(settings);
  const Template base = Template::named(description.name());
  const Memory usual_card = base.build({});
  const Settings fixed = family.personalizer->blank_settings(target, scheme);

  Personalization result;
  std::string command = fmt::format("softcard new {} blank.card", base.name());
  for (const auto& [setting, value] : description.defaults()) {
    const auto needed = fixed.find(setting->name);
    if (needed == fixed.end()) continue;
    result.blank.insert(*needed);
    const bool any_will_do = value == "random" && !settings.contains(setting->name);
    const bool usual = setting->read(usual_card).value_or(std::string(none)) == needed->second;
    if (!any_will_do && !usual)
      command += fmt::format(" --set {}={}", needed->first, needed->second);
  }

  ScriptWriter script(powered_card(Nvm(base.build(result.blank))), family.command_set);
  family.personalizer->personalize(script, target, scheme);
  if (const auto left = differences(script.memory(), target); !left.empty()) {
    throw Error(
        fmt::format("commands cannot make this card: none of them sets {}", fmt::join(left, ", ")));
  }
  result.script =
      "# Personalizes a blank that was made with:\n" + comment_line("  " + command) + script.text();
  return result;
}

}  // namespace softcard
