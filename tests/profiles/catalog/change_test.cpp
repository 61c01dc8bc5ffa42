#include "profiles/catalog/change.hpp"

#include <gmock/gmock.h>

#include "profiles/catalog/differences.hpp"
#include "profiles/catalog/export.hpp"
#include "tests/support/described.hpp"

namespace softcard::test {
namespace {

TEST(Changes, ASettingsUsualValueChangesNothing) {
  // `smsp` replaces the record with the service centre. After `sqn`, not any number may come first.
  const std::set<std::string> exceptions{"usim-operator smsp", "sysmoisim smsp", "sysmoisim sqn"};
  for (const std::string_view name : Template::names()) {
    const Template source = Template::named(name);
    const Memory fresh = source.build({});
    for (const auto& [setting, usual] : source.listed()) {
      if (exceptions.contains(source.name() + ' ' + setting.name)) continue;
      const std::string value = setting.name.ends_with("_tries_left") ? "0" : usual;
      const Memory card = changed(fresh, {.settings = {{setting.name, value}}});
      EXPECT_EQ(differences(fresh, card).empty(),
                value == usual && value != "random" && value != "generate")
          << name << ' ' << setting.name;
    }
  }
}

Settings needed_for(const Setting& setting) {
  if (setting.name == "use_universal_pin") return {{"universal_pin", "4444"}};
  return setting.name.starts_with("suci_key") ? Settings{{"suci", "a"}} : Settings();
}

TEST(Templates, EachFreshCardDrawsItsOwnRandomValues) {
  for (const auto& [name, setting] : {std::pair{"gsm-sim", "iccid"},
                                      {"gsm-sim-phase1", "iccid"},
                                      {"usim-operator", "iccid"},
                                      {"cardos-m4.01", "serial"},
                                      {"cardos-token", "serial"},
                                      {"euicc", "eid"}}) {
    const auto read = Template::named(name).find_setting(setting)->read;
    EXPECT_NE(read(Template::named(name).build({})), read(Template::named(name).build({}))) << name;
  }
}

/// The first of many likely values that the setting takes, and that it then reads differently for.
std::optional<Memory> with_another_value(const Memory& card, const Setting& setting) {
  const std::string now = setting.read(card).value_or("");
  const std::string start = now.substr(0, now.size() - 1);
  for (const std::string& value : std::initializer_list<std::string>{
           start + '0',   start + '1',      start + '2', "true",   "false",  "3",       "5",
           "1234",        "12345678",       "+123",      "random", "xor",    "aes",     "a",
           "operational", "administration", "3B00",      "9F00",   "locked", "refused", "none"}) {
    try {
      Memory other = changed(card, {.settings = {{setting.name, value}}});
      if (setting.read(other).value_or("") != now) return other;
    } catch (const UsageError&) {
      continue;
    }
  }
  return std::nullopt;
}

TEST(Changes, EverySettingTakesAnotherValueThatAnExportKeeps) {
  for (const std::string_view name : Template::names()) {
    const Template source = Template::named(name);
    const Memory fresh = source.build({});
    for (const auto& [setting, usual] : source.listed()) {
      if (setting.names_file || setting.name == "smsp") continue;  // These cannot be read back.
      if (setting.name == "packages" && name != "cardos-m4.00") continue;  // These are built in.
      // Each of the token's exports makes keys, and its other settings are those of its edition.
      if (name == "cardos-token" && Template::named("cardos-4.3b").takes(fresh, setting.name))
        continue;
      const std::optional<Memory> other =
          with_another_value(changed(fresh, {.settings = needed_for(setting)}), setting);
      EXPECT_TRUE(other &&
                  differences(described(export_card(*other, Secrets::shown)), *other).empty())
          << name << ' ' << setting.name << (other ? "" : " took no value");
    }
  }
}

}  // namespace
}  // namespace softcard::test
