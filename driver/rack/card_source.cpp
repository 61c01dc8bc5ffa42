#include "driver/rack/card_source.hpp"

#include <thread>

#include "card-core/image/image.hpp"
#include "card-core/text/values.hpp"
#include "driver/links/vpcd/remote_card.hpp"
#include "driver/system/messages.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/templates.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

void explain_if_neither(const std::string& card) {
  std::error_code ignored;
  if (card.find_first_of("/.") != card.npos || fs::exists(card, ignored)) return;
  if (!card.empty() && is_digits(card))
    throw Error(card + " does not exist; the card in that slot is --slot " + card);
  try {
    Template::named(card);
  } catch (const UsageError& failure) {
    throw Error(card + " does not exist, and is an " + failure.what());
  }
}

/// An image is held and written to, unless `ephemeral`. Failed writes are told to the user.
Nvm load_card(const std::string& card, bool ephemeral) {
  if (ephemeral || names_template(card)) return Nvm(read_card(card));
  explain_if_neither(card);
  HeldImage held = hold_image(card);
  return Nvm(std::move(held.memory), std::move(held.store), tell_user);
}

bool takes(const Arrival& arrival, const std::string& setting) {
  const Memory* memory = memory_of(arrival);
  return memory != nullptr &&
         Template::named(memory->text(value_name::made_from)).takes(*memory, setting);
}

/// A setting that no card has goes to the first, whose complaint names the nearest.
void draft_settings(std::vector<Arrival>& arrivals, const Settings& settings) {
  if (std::ranges::none_of(arrivals, memory_of))
    throw UsageError(arrivals.empty() ? "there is no --card for --set"
                                      : "--set needs a card whose memory softcard holds");
  for (Arrival& arrival : arrivals) {
    Settings own = settings;
    std::erase_if(own, [&](const auto& setting) {
      const auto takes_it = [&](const Arrival& one) { return takes(one, setting.first); };
      return arrivals.size() > 1 && !takes_it(arrival) && std::ranges::any_of(arrivals, takes_it);
    });
    if (const Memory* memory = memory_of(arrival))
      arrival.with_settings = changed(*memory, {.settings = own});
  }
}

}  // namespace

bool names_template(const std::string& card) {
  std::error_code ignored;
  return (Template::is_description(card) && !is_image(card)) ||
         (Template::exists(card) && !fs::is_regular_file(card, ignored));
}

void tell_of_guess(const std::string& file, const std::string& code_page) {
  if (code_page.empty()) return;
  tell_user(file + " is not Unicode, and was read as " + code_page +
            "; if that is wrong, save it as UTF-8");
}

Template open_template(const std::string& source) {
  Template opened = Template::open(source);
  tell_of_guess(source, opened.code_page());
  return opened;
}

Memory read_card(const std::string& card) {
  if (names_template(card)) return open_template(card).build({}, tell_user);
  explain_if_neither(card);
  return read_image(card);
}

std::string full_name(const std::string& card) {
  std::error_code ignored;
  return fs::is_regular_file(card, ignored) ? fs::absolute(card).lexically_normal().string() : card;
}

std::vector<Arrival> obtain_cards(const std::vector<std::string>& names,
                                  const CardOptions& options) {
  // Every port is open before the first wait, so that no vpcd card calls too early.
  std::vector<Arrival> arrivals;
  for (const std::string& name : names) {
    Arrival& arrival =
        arrivals.emplace_back(Arrival{.name = name, .origin = vpcd::meeting_for(name)});
    if (!arrival.origin) arrival.card = play(load_card(name, options.ephemeral));
  }
  if (!options.settings.empty()) draft_settings(arrivals, options.settings);
  for (Arrival& arrival : arrivals) {
    if (!arrival.origin) continue;
    arrival.card = vpcd::await_card(*arrival.origin, options.vpcd_answer_limit);
    arrival.card->reset();
  }
  return arrivals;
}

// Another command that changes the image lets go of it in a moment.
Nvm await_image(const std::string& image) {
  using namespace std::chrono_literals;
  if (names_template(image))
    throw UsageError(image + " is not an image; make one of it with `softcard new`");
  for (const Deadline deadline = Clock::now() + 2s; Clock::now() < deadline;
       std::this_thread::sleep_for(5ms)) {
    try {
      return load_card(image, false);
    } catch (const AlreadyInserted&) {
      continue;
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
