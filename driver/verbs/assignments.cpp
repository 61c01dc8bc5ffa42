#include "driver/verbs/assignments.hpp"

#include "card-core/text/values.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {
namespace {

/// Such a value may be meant, as in a name, so it is not refused.
void warn_of_setting_inside(const std::string& name, std::string_view value) {
  if (setting_names_file(name)) return;  // Its options follow a comma.
  for (std::size_t end = value.find('='); end != value.npos; end = value.find('=', end + 1)) {
    const std::size_t separator = value.find_last_of(",; ", end);
    if (separator == value.npos) continue;
    const std::string inner(value.substr(separator + 1, end - separator - 1));
    if (is_setting_of_any_family(inner))
      tell_user(inner + "= is taken as part of " + name + "; give each setting its own --set");
  }
}

}  // namespace

Settings parse_settings(std::span<const std::string> assignments) {
  Settings settings;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == assignment.npos && Template::is_description(assignment))
      throw UsageError("a setting is written KEY=VALUE; `softcard set` takes a file with --from");
    if (equals == assignment.npos)
      throw UsageError("a setting is written KEY=VALUE, such as pin1=1234");
    const std::string name = canonical(assignment.substr(0, equals));
    const std::string value = assignment.substr(equals + 1);
    if (settings.contains(name) && settings[name] != value)
      tell_user(name + " is given twice, and the last value holds");
    warn_of_setting_inside(name, value);
    settings[name] = value;
  }
  return settings;
}

}  // namespace softcard
