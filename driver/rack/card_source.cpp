#include "driver/rack/card_source.hpp"

#include <thread>

#include "card-core/image/image.hpp"
#include "card-core/text/values.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

void explain_if_no_such_card(const std::string& card) {
  std::error_code ignored;
  refuse_package(card);
  if (card.find_first_of("/.") != card.npos || fs::exists(card, ignored)) return;
  if (!card.empty() && is_digits(card))
    throw Error(card + " does not exist; the card in that slot is --slot " + card);
  try {
    Template::named(card);
  } catch (const UsageError& failure) {
    throw Error(card + " does not exist, and is an " + failure.what());
  }
}

/// The image is written to from now on. Failed writes are told to the user.
Nvm hold_card(const std::string& image) {
  explain_if_no_such_card(image);
  HeldImage held = hold_image(image);
  return Nvm(std::move(held.memory), std::move(held.store), tell_user);
}

Nvm load_card(const std::string& card, const CardOptions& options) {
  if (options.ephemeral || names_template(card)) return Nvm(read_card(card, options.warn));
  return hold_card(card);
}

bool takes(const NewCard& card, const std::string& setting) {
  const Memory* memory = memory_of(card);
  return memory != nullptr &&
         Template::named(memory->text(value_name::made_from)).takes(*memory, setting);
}

/// A setting that no card has stays, so that the first card's complaint names the nearest.
Settings settings_for(const NewCard& card, const std::vector<OpenedCard>& all, Settings settings) {
  if (all.size() == 1) return settings;
  std::erase_if(settings, [&](const auto& setting) {
    const auto takes_it = [&](const NewCard& one) { return takes(one, setting.first); };
    return !takes_it(card) && std::ranges::any_of(all, takes_it);
  });
  return settings;
}

void draft_settings(std::vector<OpenedCard>& cards, const Settings& settings, const Warn& warn) {
  if (cards.empty()) throw UsageError("there is no --card for --set");
  if (std::ranges::none_of(cards, memory_of))
    throw UsageError("--set needs a card whose memory softcard holds");
  for (OpenedCard& card : cards) {
    if (const Memory* memory = memory_of(card))
      card.with_settings =
          changed(*memory, {.settings = settings_for(card, cards, settings)}, warn);
  }
}

}  // namespace

bool names_template(const std::string& card) {
  std::error_code ignored;
  if (Template::is_description(card) && !is_image(card)) return true;
  return Template::exists(card) && !fs::is_regular_file(card, ignored);
}

void tell_of_guess(const std::string& file, const std::string& code_page) {
  if (code_page.empty()) return;
  tell_user(guessed_code_page_note(file, code_page));
}

Template open_template(const std::string& source) {
  Template opened = Template::open(source);
  tell_of_guess(source, opened.code_page());
  return opened;
}

Memory read_card(const std::string& card, const Warn& warn) {
  if (names_template(card)) return open_template(card).build({}, warn);
  explain_if_no_such_card(card);
  return read_image(card);
}

std::string full_name(const std::string& card) {
  std::error_code ignored;
  return fs::is_regular_file(card, ignored) ? fs::absolute(card).lexically_normal().string() : card;
}

std::vector<OpenedCard> obtain_cards(const std::vector<std::string>& names,
                                     const CardOptions& options) {
  // Every port is open before the first wait, so that no vpcd card calls too early.
  std::vector<OpenedCard> cards;
  for (const std::string& name : names) {
    OpenedCard& opened = cards.emplace_back();
    opened.name = name;
    opened.endpoint = vpcd::endpoint_for(name);
    if (!opened.endpoint) opened.card = powered_card(load_card(name, options));
  }
  if (!options.settings.empty()) draft_settings(cards, options.settings, options.warn);
  for (OpenedCard& opened : cards) {
    if (!opened.endpoint) continue;
    opened.remote_card = vpcd::await_card(*opened.endpoint, options.vpcd_answer_limit);
    opened.card = opened.remote_card;
    opened.card->reset();
  }
  return cards;
}

// Another command that changes the image lets go of it in a moment.
Nvm await_image(const std::string& image) {
  using namespace std::chrono_literals;
  if (names_template(image))
    throw UsageError(image + " is not an image; make one of it with `softcard new`");
  const Deadline deadline = Clock::now() + 2s;
  while (Clock::now() < deadline) {
    try {
      return hold_card(image);
    } catch (const AlreadyInserted&) {
      std::this_thread::sleep_for(5ms);
    }
  }
  throw Error(image +
              " is inserted, or in use by another command; name a running card with --slot N. "
              "`softcard status` lists the slots");
}

void change_image(const std::string& image, const std::function<void(Memory&)>& edit) {
  Nvm nvm = await_image(image);
  Memory draft = nvm.memory();
  edit(draft);
  nvm.rewrite(draft);
}

}  // namespace softcard
