#include "profiles/catalog/change.hpp"

#include "card-core/text/values.hpp"
#include "profiles/catalog/contacts/contacts.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {
namespace {

/// A template may switch on a PIN that it then leaves out. Somebody who changes a card means it.
void refuse_if_pointless(const Memory& memory, const std::string& name, const std::string& value) {
  for (const Setting& setting : family_of(memory).schema.settings) {
    if (!is_word(name, setting.name) || is_word(value, none) || setting.read(memory)) continue;
    Memory trial = memory;
    setting.write(trial, value);
    if (!trial.touched())
      throw UsageError(setting.name + ": the card lacks the code that this is for");
  }
}

}  // namespace

Change read_change(LineReader& lines) {
  const bool vcards = looks_like_vcards(lines);
  if (!vcards && !looks_like_contact_table(lines))
    return {.description = Node::from_yaml(lines.rest(Node::max_text), lines.name())};
  std::vector<Contact> contacts = vcards ? read_vcards(lines) : read_contact_table(lines);
  if (contacts.empty()) throw Error(lines.name() + " has no contacts, and would change nothing");
  return {.contacts = std::move(contacts)};
}

Memory changed(Memory memory, const Change& change, const Warn& warn) {
  const Template source = Template::named(memory.text(value_name::made_from));
  if (change.description) {
    source.apply(memory, *change.description, warn);
    for (const Node& entry : change.description->entries_of("settings"))
      refuse_if_pointless(memory, entry.key, entry.scalar());
  }
  if (change.contacts) {
    const auto store = source.family().store_contacts;
    if (store == nullptr)
      throw Error("a " + source.name() + " card holds no contacts; only a SIM or a USIM does");
    store(memory, *change.contacts, warn);
  }
  source.apply(memory, change.settings);
  for (const auto& [name, value] : change.settings) refuse_if_pointless(memory, name, value);
  return memory;
}

std::vector<std::size_t> deliver(Memory& memory, const ShortMessage& message) {
  const Family& family = family_of(memory);
  if (family.store_message == nullptr)
    throw Error("a " + memory.text(value_name::made_from) +
                " card holds no messages; only a SIM or a USIM does");
  return family.store_message(memory, message);
}

}  // namespace softcard
