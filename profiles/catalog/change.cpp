#include "profiles/catalog/change.hpp"

#include "card-core/text/values.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/importers/contacts/contacts.hpp"

namespace softcard {
namespace {

/// A template may switch on a PIN that it then leaves out. Somebody who changes a card means it.
void refuse_if_pointless(const Memory& memory, const std::string& name, const std::string& value) {
  for (const Setting& setting : family_of(memory).schema.settings) {
    if (!is_word(name, setting.name)) continue;
    const bool card_has_it = setting.read(memory).has_value();
    if (card_has_it || is_word(value, none)) continue;
    Memory trial = memory;
    setting.write(trial, value);
    if (!trial.touched())
      throw UsageError(setting.name + ": the card lacks the code that this is for");
  }
}

const Setting* first_setting_named(std::string_view name) {
  for (const Family* family : families()) {
    for (const Setting& setting : family->schema.settings) {
      if (is_word(name, setting.name)) return &setting;
    }
  }
  return nullptr;
}

}  // namespace

bool setting_names_file(std::string_view name) {
  const Setting* setting = first_setting_named(name);
  return setting != nullptr && setting->names_file;
}

bool is_setting_of_any_family(std::string_view name) {
  return first_setting_named(name) != nullptr;
}

Change read_change(LineReader& lines, const Warn& warn) {
  lines.allow_zero_bytes();
  Change change;
  if (looks_like_vcards(lines)) {
    change.contacts = read_vcards(lines);
  } else if (looks_like_contact_table(lines)) {
    change.contacts = read_contact_table(lines, warn);
  } else {
    change.description_text = lines.rest(Node::max_text);
    change.description = Node::from_yaml(change.description_text, lines.name());
  }
  if (lines.has_guessed()) warn(guessed_code_page_note(lines.name(), lines.code_page()));
  return change;
}

Settings with_absolute_paths(Settings settings, const std::filesystem::path& folder) {
  for (auto& [name, value] : settings) {
    const bool is_path = setting_names_file(name) && !value.empty() && !stands_for_no_file(value);
    if (is_path) value = std::filesystem::absolute(folder / value).string();
  }
  return settings;
}

Memory changed(Memory memory, const Change& change, const Warn& warn) {
  const Template source = Template::named(memory.text(value_name::made_from));
  if (change.description) {
    const Memory before = memory;
    source.apply(memory, *change.description, change.settings, warn);
    source.family().schema.after_change(memory, before, *change.description);
    for (const Node& entry : change.description->entries_of("settings"))
      refuse_if_pointless(memory, entry.key, entry.scalar());
  } else {
    source.apply(memory, change.settings, warn);
  }
  if (change.contacts) {
    Memory& subscription = subscription_of(memory);
    const auto store = family_of(subscription).store_contacts;
    if (store == nullptr)
      throw Error("a " + source.name() + " card holds no contacts; only a SIM or a USIM does");
    store(subscription, *change.contacts, warn);
  }
  memory.keep_changes();
  for (const auto& [name, value] : change.settings) refuse_if_pointless(memory, name, value);
  return memory;
}

std::vector<std::size_t> deliver(Memory& card, const ShortMessage& message) {
  Memory& memory = subscription_of(card);
  const Family& family = family_of(memory);
  if (family.store_message == nullptr)
    throw Error("a " + memory.text(value_name::made_from) +
                " card holds no messages; only a SIM or a USIM does");
  return family.store_message(memory, message);
}

}  // namespace softcard
