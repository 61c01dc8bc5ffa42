// The commands that make images and report on them.
#include <unistd.h>

#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/file_tree.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/summary.hpp"
#include "driver/reports/text.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/file_view.hpp"
#include "profiles/catalog/ota_script.hpp"
#include "profiles/catalog/personalization.hpp"
#include "profiles/catalog/profiles/selection.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/host/package/packer.hpp"
#include "profiles/importers/contacts/contacts.hpp"
#include "profiles/kit/keys/certificates.hpp"

namespace softcard {
namespace {

std::vector<ContactView> contacts_of(const Memory& memory) {
  if (family_of(memory).store_contacts == nullptr)
    throw Error("this card holds no contacts; only a SIM or a USIM does");
  CardView view = view_of(memory, Secrets::masked);
  for (const PhoneBookView& book : view.phone_books) {
    if (!book.faults.empty()) tell_user(book.faults);
  }
  if (view.contacts.empty()) tell_user("the card has no contacts");
  return std::move(view.contacts);
}

std::string certificates_of(const Memory& memory) {
  std::string pem;
  if (is_euicc(memory)) {
    const euicc::Identity card = euicc::identity_in(memory);
    for (const auto& certificate : {card.euicc.certificate, card.eum, card.ci})
      pem += crypto::described(certificate.openssl()).to_pem();
  }
  for (const auto& [path, file] : memory.files) {
    if (const auto certificate = crypto::Certificate::parse(file.content))
      pem += certificate->to_pem();
  }
  if (pem.empty()) throw Error("this card holds no certificate");
  return pem;
}

void print_package(const Memory& memory, bool expects_secrets) {
  if (::isatty(STDOUT_FILENO) != 0)
    throw UsageError("a profile package is binary; send it to a file, with > profile.der");
  print_result(to_text(euicc::package::pack(memory, tell_user)));
  if (!expects_secrets) tell_user("the package has the card's keys and codes in clear");
}

Existing existing_image(bool force) {
  return force ? Existing::replace : Existing::keep;
}

Secrets secrets_for(bool show_secrets) {
  return show_secrets ? Secrets::shown : Secrets::masked;
}

Memory new_card(const std::string& source, const Settings& settings) {
  const bool is_copy = !Template::exists(source) && is_image(source);
  if (is_copy) return changed(read_image(source), {.settings = settings}, tell_user);
  return open_template(source).build(settings, tell_user);
}

std::string script_over_the_air(const ScriptRequest& request) {
  LineReader lines(request.source);
  const Node description = Node::from_yaml(lines.rest(Node::max_text), lines.name());
  tell_of_guess(lines.name(), lines.code_page());
  std::optional<Memory> card;
  if (request.card.name || request.card.slot) card = memory_of(request.card);
  return ota_script(description, parse_settings(request.settings), card);
}

std::string script_for_blank(const ScriptRequest& request) {
  const Template source = open_template(request.source);
  const Settings settings = parse_settings(request.settings);
  source.build(settings, tell_user);  // The card is built only for its warnings.
  const Scheme scheme = request.physical ? Scheme::physical : Scheme::logical;
  return personalization_for(source, settings, scheme).script;
}

}  // namespace

int execute(const TemplatesRequest& request) {
  if (request.name) {
    const Template shown = Template::named(*request.name);
    print_result(request.json ? json::indented(json::template_details(shown))
                              : text::template_details(shown));
    return EXIT_SUCCESS;
  }
  std::vector<Template> all;
  for (const std::string_view name : Template::names()) all.push_back(Template::named(name));
  print_result(request.json ? json::indented(json::template_list(all)) : text::template_list(all));
  return EXIT_SUCCESS;
}

int execute(const NewRequest& request) {
  const Memory memory = new_card(request.source, parse_settings(request.settings));
  create_image(request.image, memory, existing_image(request.force));
  return EXIT_SUCCESS;
}

int execute(const ExportRequest& request) {
  const Memory memory = memory_of(request.card);
  if (request.vcard) {
    print_result(to_vcards(contacts_of(subscription_of(memory))));
  } else if (request.saip) {
    print_package(subscription_of(memory), request.show_secrets);
  } else if (request.certificate) {
    print_result(certificates_of(memory));
  } else {
    print_result(export_card(memory, secrets_for(request.show_secrets)));
  }
  return EXIT_SUCCESS;
}

int execute(const ScriptRequest& request) {
  print_result(request.ota ? script_over_the_air(request) : script_for_blank(request));
  return EXIT_SUCCESS;
}

int execute(const ShowRequest& request) {
  if (request.file) {
    if (request.brief) throw UsageError("--brief sums up a whole card, so it takes no FILE");
    const OneFileView view =
        view_of_file(memory_of(request.card), *request.file, secrets_for(request.show_secrets));
    print_result(request.json ? json::indented(json::file(view))
                              : text::one_file(view, request.raw));
    return EXIT_SUCCESS;
  }
  const CardView view = view_of(memory_of(request.card), secrets_for(request.show_secrets));
  if (request.json) {
    print_result(json::indented(json::card(view)));
  } else if (request.brief) {
    print_result(text::summary(view));
  } else {
    print_result(text::card(view, request.raw));
  }
  return EXIT_SUCCESS;
}

// Exit code 1 says that the cards differ, so a failure has 2, as with diff(1).
int execute(const DiffRequest& request) try {
  if (request.cards.size() != 2) throw UsageError("name two cards, each as a CARD or with --slot");
  const Memory before = memory_of(request.cards[0]);
  const std::vector<Difference> found = compare_cards(before, memory_of(request.cards[1]));
  print_result(request.json ? json::indented(json::differences(found)) : text::differences(found));
  return found.empty() ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& failure) {
  throw UsageError(failure.what());
}

}  // namespace softcard
