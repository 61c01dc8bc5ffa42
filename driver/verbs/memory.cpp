// The verbs that show, copy or replace a card's whole memory.
#include "card-core/image/image.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/file_view.hpp"
#include "profiles/catalog/profiles/selection.hpp"

namespace softcard::verbs {
namespace {

Memory chosen_memory(Target& card, const Request& request) {
  return card_or_profile(card.memory(), request.optional_text("profile"));
}

Json show(Target& card, const Request& request) {
  const Secrets secrets = request.secrets();
  const Memory memory = chosen_memory(card, request);
  if (request.has("file"))
    return {{"file", json::file(view_of_file(memory, request.text("file"), secrets))}};
  return {{"card", json::card(view_of(memory, secrets))}};
}

Json export_description(Target& card, const Request& request) {
  const Secrets secrets = request.secrets();
  return {{"description", export_card(chosen_memory(card, request), secrets)}};
}

Json copy_memory(Target& card, const Request& /*request*/) {
  return {{"entries", entries_of(card.memory())}};
}

Json diff(Target& card, const Request& request) {
  const Memory other = read_card(request.card("card"));
  return {{"differences", json::differences(compare_cards(other, card.memory()))}};
}

Json save(Target& card, const Request& request) {
  const Existing existing = request.flag("force") ? Existing::replace : Existing::keep;
  const Memory memory = card.memory();
  create_image(request.path("image"), memory, existing);
  return {};
}

/// Throws Error for a memory that cannot be shown or cannot run.
void check_is_card(const Memory& memory) {
  view_of(memory, Secrets::masked);
  powered_card(Nvm(memory));
}

Json restore(const Context& context) {
  const Request& request = context.request;
  const Memory other =
      request.has("entries") ? request.memory("entries") : read_card(request.card("card"));
  check_is_card(other);
  context.rack.restore(context.bay(), other);
  return {};
}

Json restore_request(const Arguments& arguments) {
  return {{"verb", "restore"}, {"entries", entries_of(read_card(arguments.text("CARD")))}};
}

CommandSyntax restore_command() {
  return {.summary = "Overwrite a running card, and its image, with a copy of another",
          .examples = "  softcard restore --slot 0 before.card",
          .options = {{.name = "CARD",
                       .help = "An image, a template or a description; it is only read",
                       .required = true}},
          .make_request = restore_request};
}

}  // namespace

Verbs memory_verbs() {
  return {
      {"show", show, {"slot", "id", "file", "show_secrets", "profile"}},
      {"export", export_description, {"slot", "id", "show_secrets", "profile"}},
      {"memory", copy_memory, {"slot", "id"}},
      {"diff", diff, {"slot", "id", "card"}},
      {"save", save, {"slot", "id", "image", "force"}},
      {"restore", restore, {"slot", "id", "card", "entries"}, restore_command()},
  };
}

}  // namespace softcard::verbs
