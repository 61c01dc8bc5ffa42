#include "driver/web/site.hpp"

#include "card-core/text/values.hpp"
#include "driver/instruments/trace/formats.hpp"
#include "driver/system/messages.hpp"
#include "driver/web/forms.hpp"
#include "driver/web/stage.hpp"
#include "driver/web/state.hpp"
#include "profiles/kit/text/line_reader.hpp"

namespace softcard::web {
namespace {

constexpr std::string_view show_prefix = "show-";
constexpr std::string_view no_wait_prefix = "begin-";

/// A path is a route, perhaps with a number, and then perhaps the card that its sender has seen in
/// that slot, as in "eject/0?card=4711-1".
struct Target {
  static Target of(const std::string& path) {
    constexpr std::string_view card_mark = "?card=";
    const std::size_t mark = path.find(card_mark);
    const std::string start = path.substr(0, mark);
    const std::size_t slash = start.find('/');
    Target target{.route = start.substr(0, slash)};
    if (slash != start.npos) target.number = parse_number(start.substr(slash + 1), 0, UINT32_MAX);
    if (mark != path.npos) target.card_key = path.substr(mark + card_mark.size());
    return target;
  }

  std::string route;
  std::size_t number = 0;
  std::string card_key;
};

std::optional<Reply> asset_at(const std::string& path) {
  static const std::map<std::string_view, std::string_view> assets{
#include "web_assets.inc"
  };
  if (path.empty()) return Reply{.type = "text/html", .body = std::string(assets.at("page"))};
  const auto found = assets.find(path.substr(0, path.find('.')));
  if (found == assets.end()) return std::nullopt;
  const std::string content(found->second);
  if (path.ends_with(".css")) return Reply{.type = "text/css", .body = content};
  if (path.ends_with(".js")) return Reply{.type = "text/javascript", .body = content};
  return std::nullopt;
}

Reply json_reply(const Json& value) {
  return {.type = "application/json", .body = json::compact(value)};
}

void name_files(Json& card, const Outline& outline) {
  for (Json& file : card.at("files")) {
    const auto named = outline.file_names.find(file.at("path"));
    const std::string own_name = file.at("name");
    if (own_name.empty() && named != outline.file_names.end()) file["name"] = named->second;
  }
}

}  // namespace

Site::Site(Rack& rack, const std::vector<std::string>& scripts,
           const std::vector<std::string>& clients)
    : rack_(rack), given_(GivenScripts::read(scripts, clients)), scripts_(rack, given_.clients) {}

void Site::start() {
  const std::vector<Rack::BayPointer> bays = rack_.bays();
  if (given_.outlines.size() > bays.size())
    tell_user("there are more scripts than cards, and each card takes one; the last are not used");
  for (std::size_t i = 0; i < std::min(bays.size(), given_.outlines.size()); ++i)
    scripts_.of(bays[i], std::move(given_.outlines[i]));
  server_.emplace(address_, [this](const Request& request) { return answer(request); });
}

Reply Site::answer(const Request& request) try {
  return carry_out(request);
} catch (const std::exception& failure) {
  return {.status = 400, .body = failure.what()};
}

Reply Site::carry_out(const Request& request) {
  scripts_.tidy();
  const auto [route, number, card_key] = Target::of(request.path);
  if (!request.is_post) return get(route, number);
  if (route.starts_with(show_prefix)) {
    post_to_show(route.substr(show_prefix.size()), number);
    return {};
  }
  const SlotCard card = slots_.card_in(static_cast<unsigned>(number));
  if (!card_key.empty() && card_key != card.key)
    throw Error("Another card is in this slot now, so nothing was done.");
  return {.body = post(route, card, request.body)};
}

Reply Site::get(const std::string& route, std::size_t number) {
  if (route == "overview")
    return json_reply({{"slots", slots_json(slots_, scripts_)}, {"show", show_json(show_)}});
  if (route == "stage") return json_reply(stage_json(show_, rack_.secrets()));
  if (route == "state") return json_reply(state_after(number));
  if (route == "card" || route == "trace" || route == "script" || route == "outcome")
    return json_reply(get_of_card(route, slots_.card_in(static_cast<unsigned>(number))));
  return asset_at(route).value_or(Reply{.status = 404, .body = "There is no such page."});
}

Json Site::get_of_card(const std::string& route, const SlotCard& card) {
  if (route == "trace")
    return slots_.ask_with_secrets(card, {{"verb", "page_trace"}}).at("entries");
  if (route == "script") return script_of(card)->state()->outline->lines;
  if (route == "outcome") return outcome_json(*script_of(card)->state(), rack_.secrets());
  Json shown = slots_.ask_with_secrets(card, {{"verb", "page_card"}}).at("card");
  if (card.bay && !shown.is_null()) name_files(shown, *script_of(card)->state()->outline);
  return shown;
}

// A browser has only six connections for all its tabs, so the page lets none of them wait for a
// card. It puts the prefix before a route, and polls for the result.
std::string Site::post(const std::string& route, const SlotCard& card, const std::string& body) {
  const auto said = std::make_shared<std::string>();
  if (const Form form = form_named(route)) {
    *said = form(slots_, card, body);
  } else if (route == "eject") {
    slots_.ask(card, {{"verb", "eject"}});
  } else if (route == "insert") {
    // If another process has taken the slot meanwhile, our card goes into a free one.
    if (const Rack::BayPointer ours = rack_.bay_of(card.slot)) reinsert(ours);
  } else if (route == "play") {
    script_of(card)->play();
  } else if (route == "pause") {
    script_of(card)->pause();
  } else if (route.starts_with(no_wait_prefix)) {
    begin(route.substr(no_wait_prefix.size()), card, body, said);
    return {};
  } else {
    begin(route, card, body, said).get();
  }
  return *said;
}

std::future<void> Site::begin(const std::string& route, const SlotCard& card,
                              const std::string& body, const std::shared_ptr<std::string>& said) {
  enum : std::size_t { send, script, step, forward, back, rewind };
  const auto send_body = [this, card, body, said] { *said = send_line(slots_, card, body); };
  switch (parse_choice(route, {"send", "script", "step", "forward", "back", "rewind"})) {
    case send:
      if (!card.bay) return slots_.lane_of(card.slot).add(send_body);
      return script_of(card)->between_moves(send_body);
    case script:
      return script_of(card)->replace(Outline::of(LineReader::of_text("the script", body).rest()));
    case step: return script_of(card)->move_on(&Stepper::step);
    case forward: return script_of(card)->move_on(&Stepper::forward);
    case back: return script_of(card)->move(&Stepper::back);
    default: return script_of(card)->move(&Stepper::rewind);
  }
}

void Site::post_to_show(const std::string& route, std::size_t number) {
  enum : std::size_t { forward, back, act, insert, commands };
  switch (parse_choice(route, {"forward", "back", "act", "insert", "commands"})) {
    case forward: show_.forward(); break;
    case back: show_.back(); break;
    case act: show_.go_to(number); break;
    case insert:
      if (const Show::Place place = show_.place(); !place.acts.empty()) reinsert(place.act().bay);
      break;
    default: show_.toggle_commands();
  }
}

void Site::reinsert(const Rack::BayPointer& bay) {
  const bool was_out = !bay->is_in();
  rack_.reinsert(bay);
  if (was_out) scripts_.of(bay)->forget_failure();
}

Json Site::state_after(std::size_t count) {
  constexpr std::size_t max_exchanges = 500;
  const History::News news = rack_.history().of_all(count, max_exchanges);
  Json exchanges = Json::array();
  for (const Exchange& exchange : news.exchanges)
    exchanges.push_back(trace::json_for_page(exchange.with(rack_.secrets())));
  return {{"count", news.count}, {"trace", exchanges}, {"slots", slots_json(slots_, scripts_)}};
}

std::shared_ptr<Script> Site::script_of(const SlotCard& card) {
  if (!card.bay) throw Error("A script needs a card of the process that serves this page.");
  return scripts_.of(card.bay);
}

}  // namespace softcard::web
