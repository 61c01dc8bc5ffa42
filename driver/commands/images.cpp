// The commands that make images and report on them.
#include "card-core/crypto/certificates.hpp"
#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/text.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/contacts/contacts.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/ota_script.hpp"
#include "profiles/catalog/personalization.hpp"
#include "profiles/catalog/pysim/import.hpp"

namespace softcard {
namespace {

std::vector<Contact> contacts_of(const Memory& memory) {
  if (family_of(memory).store_contacts == nullptr)
    throw Error("this card holds no contacts; only a SIM or a USIM does");
  std::vector<Contact> contacts;
  CardView view = view_of(memory, Secrets::masked);
  for (ContactView& contact : view.contacts) {
    std::ranges::replace(contact.number, 'p', ',');  // As phones write a pause.
    contacts.push_back({contact.name, contact.number});
  }
  if (contacts.empty()) tell_user("the card has no contacts");
  return contacts;
}

std::string certificates_of(const Memory& memory) {
  std::string pem;
  for (const auto& [path, file] : memory.files) {
    if (const auto certificate = crypto::Certificate::parse(file.content))
      pem += certificate->to_pem();
  }
  if (pem.empty()) throw Error("this card holds no certificate");
  return pem;
}

}  // namespace

int execute(const TemplatesRequest& request) {
  if (request.name) {
    const Template shown = Template::named(*request.name);
    print_result(request.json ? json::template_details(shown) : text::template_details(shown));
    return EXIT_SUCCESS;
  }
  std::vector<Template> all;
  for (const std::string_view name : Template::names()) all.push_back(Template::named(name));
  print_result(request.json ? json::template_list(all) : text::template_list(all));
  return EXIT_SUCCESS;
}

int execute(const NewRequest& request) {
  const Settings settings = parse_settings(request.settings);
  const bool copies = !Template::exists(request.source) && is_image(request.source);
  const Memory memory = copies ? changed(read_image(request.source), {.settings = settings})
                               : open_template(request.source).build(settings, tell_user);
  create_image(request.image, memory, request.force ? Existing::replace : Existing::keep);
  return EXIT_SUCCESS;
}

int execute(const ExportRequest& request) {
  const Memory memory = memory_of(request.subject);
  if (request.vcard) {
    print_result(to_vcards(contacts_of(memory)));
  } else if (request.certificate) {
    print_result(certificates_of(memory));
  } else {
    print_result(export_card(memory, request.show_secrets ? Secrets::shown : Secrets::masked));
  }
  return EXIT_SUCCESS;
}

int execute(const ImportRequest& request) {
  LineReader lines(request.source);
  const pysim::Import import = pysim::import_card(lines, parse_settings(request.settings));
  create_image(request.image, import.memory, request.force ? Existing::replace : Existing::keep);
  for (const std::string& note : import.notes) tell_user(note);
  return EXIT_SUCCESS;
}

int execute(const ScriptRequest& request) {
  if (request.ota) {
    LineReader lines(request.source);
    const Node description = Node::from_yaml(lines.rest(Node::max_text), lines.name());
    tell_of_guess(lines.name(), lines.code_page());
    const bool has_card = request.card.card || request.card.slot;
    print_result(ota_script(description, parse_settings(request.settings),
                            has_card ? std::optional(memory_of(request.card)) : std::nullopt));
    return EXIT_SUCCESS;
  }
  const Template source = open_template(request.source);
  const Settings settings = parse_settings(request.settings);
  source.build(settings, tell_user);  // For its warnings.
  print_result(
      personalization_for(source, settings, request.physical ? Scheme::physical : Scheme::logical)
          .script);
  return EXIT_SUCCESS;
}

int execute(const ShowRequest& request) {
  const CardView view =
      view_of(memory_of(request.subject), request.show_secrets ? Secrets::shown : Secrets::masked);
  print_result(request.json ? json::card(view) : text::card(view, request.raw));
  return EXIT_SUCCESS;
}

// Exit code 1 says that the cards differ, so a failure has 2, as with diff(1).
int execute(const DiffRequest& request) try {
  if (request.subjects.size() != 2)
    throw UsageError("name two cards, each as a CARD or with --slot");
  const Memory before = memory_of(request.subjects[0]);
  const std::vector<Difference> found = compare_cards(before, memory_of(request.subjects[1]));
  print_result(request.json ? json::differences(found) : text::differences(found));
  return found.empty() ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& failure) {
  throw UsageError(failure.what());
}

}  // namespace softcard
