#include "profiles/gsm/host/contents.hpp"

#include <iterator>
#include <sstream>

#include "card-core/bytes.hpp"
#include "profiles/gsm/card/codings/identities.hpp"
#include "profiles/gsm/card/codings/numbers.hpp"
#include "profiles/gsm/card/codings/services.hpp"
#include "profiles/gsm/host/family.hpp"

namespace softcard::gsm {
namespace {

std::vector<ContactView> phone_book(const Memory& memory, const Neighbour& neighbour, FileId id,
                                    FileId extensions) {
  const std::vector<Path> places = places_of(memory, path::adn.parent().child(id), neighbour);
  if (places.empty()) return {};
  std::vector<ContactView> contacts =
      contacts_in(memory, places[0], memory.resolved(places[0].parent().child(extensions)));
  std::erase_if(contacts, [](const ContactView& contact) {
    return contact.name.empty() && contact.number.empty();
  });
  if (phase_of(memory) == Phase::one) {
    for (ContactView& contact : contacts)
      contact.name = phase1_name(memory.file(places[0]).record(contact.record));
  }
  return contacts;
}

void add_networks(CardView& view, const Memory& memory, const Neighbour& neighbour,
                  const NetworkList& kind) {
  const std::vector<Path> places = places_of(memory, path::df_gsm.child(kind.file), neighbour);
  if (places.empty()) return;
  for (const std::string& entry :
       decode_networks(memory.file(places[0]).content, kind.entry_size)) {
    std::istringstream words(entry);
    std::string code;
    words >> code;
    view.networks.push_back({.list = std::string(kind.name.substr(0, kind.name.find('_'))),
                             .mcc = code.substr(0, 3),
                             .mnc = code.substr(4),
                             .technologies = {std::istream_iterator<std::string>(words), {}}});
  }
}

void add_services(CardView& view, const Memory& memory) {
  const File* of_sim = memory.files.find(path::service_table);
  for (unsigned number = 1; of_sim != nullptr && number <= 4 * of_sim->content.size(); ++number) {
    const ServiceState state = service_state(of_sim->content, number);
    if (state == ServiceState::absent) continue;
    const std::string name(number <= service_names().size() ? service_names()[number - 1] : "");
    view.services.push_back(
        {"sim", number, name == std::to_string(number) ? "" : name, state == ServiceState::active});
  }
}

}  // namespace

std::vector<ContactView> contacts_in(const Memory& memory, const Path& book,
                                     const Path& extensions) {
  const File& file = memory.file(book);
  std::vector<ContactView> contacts;
  for (std::size_t number = 1;
       number <= file.record_count() && file.record_length >= dialling_tail_size; ++number) {
    if (all_equal(file.record(number), erased)) continue;
    DiallingRecord entry = decode_dialling_record(file.record(number));
    if (const File* more = memory.files.find(extensions))
      entry.number.digits += extension_digits(*more, entry.extension);
    contacts.push_back({number, entry.name, entry.number.text()});
  }
  return contacts;
}

void add_contents(CardView& view, const Memory& memory, const Neighbour& neighbour) {
  view.contacts = phone_book(memory, neighbour, 0x6F3A, 0x6F4A);
  view.fixed_dialling = phone_book(memory, neighbour, 0x6F3B, 0x6F4B);
  view.messages = messages_of(memory, neighbour);
  for (const NetworkList& kind : network_lists) add_networks(view, memory, neighbour, kind);
  add_services(view, memory);
}

}  // namespace softcard::gsm
