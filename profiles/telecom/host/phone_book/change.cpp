// Changes one entry, as the page and the modem do.
#include <algorithm>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/host/phone_book/counters.hpp"
#include "profiles/telecom/host/phone_book/given_numbers.hpp"
#include "profiles/telecom/host/phone_book/tools.hpp"

namespace softcard::telecom::phone_book {
namespace {

/// Without a name it is the first.
Layout book_named(const Memory& memory, const std::string& name) {
  for (Layout& layout : layouts_of(memory)) {
    if (name.empty() || layout.book == name) return std::move(layout);
  }
  if (name.empty()) throw Error("the card has no phone book, " + path::adn.text());
  throw Error("the card has no such phone book");
}

ContactView for_card(ContactView contact) {
  contact.name = composed(trimmed(contact.name));
  contact.number = with_pauses(std::string(trimmed(contact.number)));
  for (ContactNumber& further : contact.numbers) further.number = with_pauses(further.number);
  return contact;
}

}  // namespace

void replace_entry(Memory& memory, const Layout& layout, const ContactView& contact) {
  Counters counters(memory, layout);
  Editor entry(memory, layout, contact.record);
  const bool was_used = entry.is_used();
  const ContactView before = entry.contact();
  const bool frees = contact.name.empty() && contact.number.empty() && !contact.has_details();
  if (frees || !was_used) entry.erase();
  if (!frees) {
    entry.replace_contact(contact);
    if (!was_used || entry.uid() == 0) counters.give_uid(entry);
  }
  if (was_used != entry.is_used() || (was_used && entry.contact() != before))
    counters.count_change();
}

void change_contact(Memory& memory, const ContactView& contact) {
  replace_entry(memory, book_named(memory, contact.book), for_card(contact));
}

}  // namespace softcard::telecom::phone_book
