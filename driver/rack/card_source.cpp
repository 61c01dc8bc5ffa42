#include "driver/rack/card_source.hpp"

#include "card-core/image/image.hpp"
#include "driver/links/vpcd/remote_card.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

void explain_if_neither(const std::string& card) {
  std::error_code ignored;
  if (card.find_first_of("/.") != card.npos || fs::exists(card, ignored)) return;
  try {
    Template::named(card);
  } catch (const UsageError& failure) {
    throw Error(card + " does not exist, and is an " + failure.what());
  }
}

}  // namespace

bool names_template(const std::string& card) {
  std::error_code ignored;
  return Template::is_description(card) ||
         (Template::exists(card) && !fs::is_regular_file(card, ignored));
}

Template open_template(const std::string& source) {
  Template opened = Template::open(source);
  if (!opened.code_page().empty())
    tell_user(source + " is not Unicode, and was read as " + opened.code_page() +
              "; if that is wrong, save it as UTF-8");
  return opened;
}

Memory read_card(const std::string& card) {
  if (names_template(card)) return open_template(card).build({});
  explain_if_neither(card);
  return read_image(card);
}

std::string full_name(const std::string& card) {
  std::error_code ignored;
  return fs::is_regular_file(card, ignored) ? fs::absolute(card).lexically_normal().string() : card;
}

std::unique_ptr<Card> obtain_card(const std::string& card, bool ephemeral) {
  std::unique_ptr<Card> remote = vpcd::await_card(card);
  if (!remote) return play(load_card(card, ephemeral));
  remote->reset();
  return remote;
}

Nvm load_card(const std::string& card, bool ephemeral) {
  if (ephemeral || names_template(card)) return Nvm(read_card(card));
  explain_if_neither(card);
  HeldImage held = hold_image(card);
  return Nvm(std::move(held.memory), std::move(held.store), tell_user);
}

}  // namespace softcard
