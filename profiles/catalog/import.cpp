#include "profiles/catalog/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "card-core/text/values.hpp"
#include "profiles/catalog/recorded_table.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/euicc/card/package/package.hpp"
#include "profiles/importers/draft/references.hpp"
#include "profiles/importers/pysim/import.hpp"
#include "profiles/importers/recording/files/files.hpp"
#include "profiles/uicc/card/kept_elements.hpp"

namespace softcard {
namespace {

using importers::Draft;

Memory build_template(std::string_view name) {
  return Template::named(name).build({});
}

bool has_setting(const Settings& settings, std::string_view name) {
  return std::ranges::any_of(settings,
                             [&](const auto& given) { return is_word(given.first, name); });
}

Template template_of(const Draft& draft) {
  return Template::named(draft.memory.text(value_name::made_from));
}

void note_unknown_secrets(Draft& draft, const Settings& settings) {
  const Template source = template_of(draft);
  std::vector<std::string> unknown;
  for (const auto& [setting, value] : source.defaults()) {
    if (!setting->secret || !setting->read(draft.memory)) continue;
    const bool is_known =
        has_setting(settings, setting->name) || draft.known_secrets.contains(setting->name);
    if (!is_known) unknown.push_back(setting->name);
  }
  if (unknown.empty()) return;
  draft.note(fmt::format(
      "{} does not give these secrets, so they are the template's until you use --set: {}",
      draft.source, fmt::join(unknown, ", ")));
}

void give_atr(Draft& draft, ByteView atr) {
  if (atr.empty()) {
    draft.note(draft.source +
               " does not give the ATR, so it is the template's until you use --set atr=HEX");
  } else {
    draft.memory.values.put(value_name::atr, to_bytes(atr));
  }
}

/// The ATR is empty if the source has none.
Import finish(Draft draft, ByteView atr, const Settings& settings,
              const Node& description = Node::map("")) {
  note_unknown_secrets(draft, settings);
  if (!has_setting(settings, value_name::atr)) give_atr(draft, atr);
  if (!has_setting(settings, "algorithm") && !draft.known_secrets.contains("ki"))
    draft.note(fmt::format(
        "{} does not give the algorithm, so it is {} until you use --set algorithm=NAME",
        draft.source, draft.memory.text("algorithm")));
  const Warn warn = [&](const std::string& note) { draft.note(note); };
  if (description.children.empty()) {
    template_of(draft).apply(draft.memory, settings, warn);
  } else {
    template_of(draft).apply(draft.memory, description, settings, warn);
  }
  note_missing_files(draft);
  return {std::move(draft.memory), draft.notes()};
}

Import import_recorded_files(const recording::Recording& recording, importers::CardKind kind,
                             Settings settings) {
  auto [draft, codes, description] =
      recording::files::draft_from_recording(recording, kind, build_template);
  const Template source = template_of(draft);
  for (const auto& [name, value] : codes) {
    if (!has_setting(settings, name) && source.find_setting(name) != nullptr)
      settings[name] = value;
  }
  Import import = finish(std::move(draft), recording.atr, settings, description);
  const Warn warn = [&](const std::string& note) { import.notes.push_back(note); };
  recording::files::rehearse(recording, *powered_card(Nvm(import.memory)), import.memory, warn);
  return import;
}

/// A mistake in the settings is found here, before a physical card has been given any of them.
importers::Codes codes_to_present(const Settings& settings, const importers::Terminal& terminal) {
  const Template source = Template::named(template_for(terminal.kind(), terminal.master_header()));
  const Memory card = source.build(settings);
  importers::Codes codes;
  for (unsigned key = 0; key <= 0xFF; ++key) {
    const std::string name = importers::name_of_key(low_byte(key));
    const auto is_random = [&](const auto& given) {
      return is_word(given.first, name) && is_word(given.second, "random");
    };
    const SecretCode* code = card.codes.find(name);
    if (code != nullptr && has_setting(settings, name) && std::ranges::none_of(settings, is_random))
      codes[low_byte(key)] = code->value;
  }
  return codes;
}

}  // namespace

Import import_export(LineReader& lines, const Settings& settings) {
  Draft draft = pysim::draft_from_export(lines, build_template);
  const Bytes atr = pysim::atr_in_name(lines.name()).value_or(Bytes());
  if (!atr.empty() && !has_setting(settings, value_name::atr))
    draft.note("the ATR is taken from the file's name");
  return finish(std::move(draft), atr, settings);
}

Import import_recording(const recording::Recording& recording, const Settings& settings) {
  if (const auto kind = recording::files::kind_of_card(recording))
    return import_recorded_files(recording, *kind, settings);
  Import import;
  const Warn warn = [&](const std::string& note) { import.notes.push_back(note); };
  import.memory = recording::card_with_table(recording, settings, warn);
  return import;
}

Import import_package(ByteView package, const std::string& name, const Settings& settings) try {
  Import import{.memory = euicc::package::unpack(package)};
  for (const uicc::KeptElement& kept : uicc::kept_elements(import.memory))
    import.notes.push_back("stored, not run: " + kept.summary);
  const Warn warn = [&](const std::string& note) { import.notes.push_back(note); };
  if (!settings.empty())
    Template::named(import.memory.text(value_name::made_from)).apply(import.memory, settings, warn);
  return import;
} catch (const euicc::package::Failure& failure) {
  throw Error(name + ": " + failure.what());
}

Import import_physical(const CardInReader& physical, const Settings& settings,
                       const importers::ShowProgress& show_progress) {
  importers::Terminal terminal(physical.card, physical.protocol);
  importers::Codes codes = codes_to_present(settings, terminal);
  return finish(draft_from_card(terminal, std::move(codes), build_template, show_progress),
                physical.atr, settings);
}

}  // namespace softcard
