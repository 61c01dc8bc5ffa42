// The verbs with which the page looks at a card, which may be in another process.
#include <unistd.h>

#include <algorithm>

#include "driver/instruments/trace/formats.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/page_json.hpp"
#include "driver/verbs/verb.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/catalog/picture.hpp"
#include "profiles/catalog/profiles/selection.hpp"

namespace softcard::verbs {
namespace {

const char* words_of(wire::Prompt prompt) {
  if (prompt == wire::Prompt::new_pin) return "Enter the new PIN";
  if (prompt == wire::Prompt::confirmation) return "Enter the new PIN again";
  return "Enter the PIN";
}

void add_keypad(Json& reply, const Keypad* keypad) {
  reply["keypad"] = keypad != nullptr ? Json("") : Json();
  const auto question = keypad != nullptr ? keypad->question() : std::nullopt;
  if (!question) return;
  reply["keypad"] = words_of(question->prompt);
  reply["question"] = question->number;
}

/// The page asks this several times a second, and for more only if a count has changed.
Json glance(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  Json reply{{"name", bay->name()},
             {"process", ::getpid()},
             {"id", bay->id()},
             {"in", bay->is_in()},
             {"in_modem", !bay->port().empty()},
             {"revision", bay->card().revision()},
             {"served", bay->card().served_aids().size()},
             {"exchanges", bay->exchange_count()},
             {"remarks", bay->remarks().revision()},
             {"faults", bay->card().faults()}};
  add_keypad(reply, bay->keypad());
  return reply;
}

void add_phone_books(Json& card, const CardView& view, const Memory& memory) {
  card["has_phone_book"] = family_of(active_memory_of(memory)).change_contact != nullptr;
  card["phone_books"] = Json::array();
  for (const PhoneBookView& book : view.phone_books) {
    card["phone_books"].push_back(
        {{"name", book.name}, {"entries", book.entries}, {"has_details", book.has_details}});
  }
}

/// A link also says what the file that it stands for says, since a change may bring the page to it.
CardView view_with_decoded_links(const Memory& memory, Secrets secrets) {
  CardView view = view_of(memory, secrets);
  for (FileView& file : view.files) {
    const Path real = memory.resolved(file.path);
    if (real == file.path) continue;
    const auto original = std::ranges::find(view.files, real, &FileView::path);
    if (original != view.files.end())
      std::ranges::copy(original->decoded, std::back_inserter(file.decoded));
  }
  return view;
}

Json look_at_card(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  if (!bay->card().is_local()) return {{"card", nullptr}};
  const SharedCard::Snapshot now = bay->card().look();
  const Secrets secrets = context.request.secrets();
  const CardView view = view_with_decoded_links(now.memory, secrets);
  Json card = json::card(view);
  card["life_cycle"] = view.life_cycle;
  card["stage"] = view.stage;
  card["powered"] = now.session.powered;
  card["current"] = now.session.current.text();
  card["rights"] = now.session.rights;
  card["picture"] = json::picture(picture_of(now.memory));

  const Memory& active = active_memory_of(now.memory);
  std::optional<CardView> enabled_profile;
  if (&active != &now.memory) enabled_profile = view_with_decoded_links(active, secrets);
  card["parts"] = json::parts(view, enabled_profile, bay->card().served_aids());
  add_phone_books(card, view, now.memory);
  return {{"card", std::move(card)}};
}

Json latest_exchanges(const Context& context) {
  const Rack::BayPointer bay = context.bay();
  const Secrets secrets = context.request.secrets();
  std::deque<Remarks::Remark> remarks = bay->remarks().latest();
  Excerpt excerpt = bay->trace(std::nullopt, {.exchanges = 500, .bytes = 1 << 20});
  std::vector<Exchange> exchanges;
  while (!excerpt.is_read()) exchanges.push_back(excerpt.take().exchange);

  Json entries = Json::array();
  std::size_t position = excerpt.end - exchanges.size();
  const auto add_remarks = [&] {
    for (; !remarks.empty() && remarks.front().position <= position; remarks.pop_front()) {
      const Remarks::Remark& remark = remarks.front();
      const bool is_about_lost_exchange = remark.position < position;
      const bool may_hold_secret = remark.secrets == Secrets::shown && secrets == Secrets::masked;
      if (is_about_lost_exchange || may_hold_secret) continue;
      entries.push_back({{"key", "remark " + std::to_string(remark.number)},
                         {"remark", remark.text},
                         {"succeeded", !remark.is_failure}});
    }
  };
  add_remarks();
  for (const Exchange& exchange : exchanges) {
    entries.push_back(trace::json_for_page(exchange.with(secrets)));
    entries.back()["key"] = "exchange " + std::to_string(position++);
    add_remarks();
  }
  return {{"entries", std::move(entries)}};
}

}  // namespace

Verbs page_view_verbs() {
  return {
      {"page_glance", glance, {"slot", "id"}},
      {"page_card", look_at_card, {"slot", "id", "show_secrets"}},
      {"page_trace", latest_exchanges, {"slot", "id", "show_secrets"}},
  };
}

}  // namespace softcard::verbs
