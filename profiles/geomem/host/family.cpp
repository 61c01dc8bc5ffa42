#include "profiles/geomem/host/family.hpp"

#include <fmt/core.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/geomem/card/card.hpp"
#include "profiles/geomem/host/settings.hpp"
#include "profiles/kit/chv_script.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/kit/description/files.hpp"

namespace softcard::geomem {
namespace {

Bytes verify(std::string_view code, std::string_view value) {
  return padded_verify(card_class, low_byte(1 + parse_choice(code, {"1", "2", "pin1", "pin2"}) % 2),
                       value);
}

bool is_own_action(std::string_view action) {
  return action == "read" || action == "update";
}

class GeomemFamily final : public Family {
  std::string_view name() const override { return "geomem"; }

  const std::vector<Setting>& settings() const override {
    static const std::vector<Setting> all = all_settings();
    return all;
  }

  void describe_file(Memory& memory, const Path& path, const Node& entry) const override {
    File& file =
        describe_common(memory, path, entry, {.own_keys = {"read", "update"}, .fill = erased});
    en726::describe_access(memory, file, entry,
                           {.read = en726::level::chv1, .update = en726::level::chv2});
  }

  std::uint8_t fill() const override { return erased; }

  Node file_keys(const Memory& memory, const Path& path, Secrets /*secrets*/) const override {
    Node keys = en726::access_keys(memory, memory.file(path));
    std::erase_if(keys.children, [](const Node& key) { return !is_own_action(key.key); });
    return keys;
  }

  void finish(Memory& memory) const override {
    std::size_t used = 0;
    for (const auto& [path, file] : memory.files) used += file.content.size();
    if (used > eeprom_size)
      throw UsageError(fmt::format("these take {} bytes, and the card has {}", used, eeprom_size));
    if (memory.files.find(Path()) == nullptr) throw UsageError("the card needs its MF");
  }

  Settings blank_settings(const Memory& target) const override {
    std::vector<std::string_view> names;
    for (const Setting& setting : settings()) names.emplace_back(setting.name);
    Settings fixed = values_of(target, names);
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

  void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) const override {
    en726::refuse_physical(scheme);
    en726::present_codes(script, card_class);
    for (const auto& [path, file] : Memory(script.memory()).files) {
      const File* wanted = target.files.find(path);
      if (wanted == nullptr || wanted->content == file.content) continue;
      script.explain("Write " + title_of(path, *wanted) + '.');
      en726::select_path(script, card_class, path);
      script.update_binary(card_class, file.content, wanted->content);
    }
    en726::change_chvs(script, card_class, target);
  }

  const Dialect& dialect() const override {
    static const Dialect dialect{
        .cla = card_class,
        .select_p2 = 0,
        .verify = verify,
        .command_name = command_name,
        .secrecy = iso_dialect().secrecy,
        .retried = [](const Command&,
                      unsigned retries) { return en726::sw::done_after_retries.with(retries); },
        .meanings = with_en726_meanings(
            {{"6B01", "wrong P1"}, {"6B02", "wrong P2"}, {"6F13", "the file has no data"}})};
    return dialect;
  }

  std::unique_ptr<LocalCard> card(Nvm nvm) const override { return make_card(std::move(nvm)); }

  void complete(CardView& view, const Memory& memory, Secrets /*secrets*/) const override {
    en726::add_life_cycle(view, memory, std::ranges::all_of(memory.files, [](const auto& entry) {
                            return all_equal(entry.second.content, erased);
                          }));
    for (FileView& shown : view.files) {
      shown.access = en726::access_facts(memory, memory.files.at(shown.path));
      std::erase_if(shown.access, [](const Fact& fact) { return !is_own_action(fact.label); });
    }
    for (const auto& [name, code] : memory.codes) {
      const auto uses = code.attributes.find(attribute::uses_left);
      if (uses != code.attributes.end())
        view.state.push_back({name + " uses left", std::to_string(to_number(uses->second))});
    }
  }
};

}  // namespace

const Family& family() {
  static const GeomemFamily instance;
  return instance;
}

}  // namespace softcard::geomem
