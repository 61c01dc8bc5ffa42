#include "driver/web/site.hpp"

#include <nlohmann/json.hpp>

#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "driver/instruments/trace/formats.hpp"
#include "driver/reports/json.hpp"

namespace softcard::web {
namespace {

using Json = nlohmann::json;

std::string_view asset(std::string_view name) {
  static const std::map<std::string_view, std::string_view> assets{
#include "web_assets.inc"
  };
  return assets.at(name);
}

std::string dump(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json json_of(const Exchange& exchange) {
  return {{"time", trace::time_of_day(exchange)},
          {"slot", exchange.slot},
          {"name", exchange.name()},
          {"file", exchange.file()},
          {"command", exchange.command.hex()},
          {"answer", exchange.answer.hex()},
          {"meaning", exchange.meaning()},
          {"kindness", exchange.kindness},
          {"changed", exchange.changed}};
}

Reply card_reply(SharedCard& card, Secrets secrets) {
  if (!card.is_local()) return {.type = "application/json", .body = "null"};
  const SharedCard::Snapshot now = card.look();
  const CardView view = view_of(now.memory, secrets);
  auto shown = nlohmann::ordered_json::parse(json::card(view));
  shown["life_cycle"] = view.life_cycle;
  shown["stage"] = view.stage;
  shown["powered"] = now.session.powered;
  shown["current"] = now.session.current.text();
  shown["rights"] = now.session.rights;
  return {.type = "application/json", .body = shown.dump()};
}

Stepper script_from(const std::string& file) {
  const std::string text = LineReader(file).rest();
  try {
    return Stepper(text);
  } catch (const UsageError& failure) {
    throw Error(file + ", " + failure.what());
  }
}

}  // namespace

Site::Site(Rack& rack, const std::vector<std::string>& scripts) : rack_(rack) {
  for (const std::string& file : scripts) given_scripts_.push_back(script_from(file));
}

void Site::start() {
  const std::vector<std::shared_ptr<Bay>> bays = rack_.bays();
  for (std::size_t i = 0; i < std::min(bays.size(), given_scripts_.size()); ++i)
    scripts_[bays[i]->slot()].stepper = std::move(given_scripts_[i]);
  server_.emplace(address_, [this](const Request& request) {
    try {
      return answer(request);
    } catch (const std::exception& failure) {
      return Reply{.status = 400, .body = failure.what()};
    }
  });
}

// A path is a verb, and a number after a slash.
Reply Site::answer(const Request& request) {
  const std::size_t slash = request.path.find('/');
  const std::string verb = request.path.substr(0, slash);
  const std::size_t number =
      slash == std::string::npos ? 0 : parse_number(request.path.substr(slash + 1), 0, UINT32_MAX);
  const auto slot = static_cast<unsigned>(number);
  if (request.is_post) {
    act(verb, slot, request.body);
    return {};
  }
  if (verb.empty()) return {.type = "text/html", .body = std::string(asset("page"))};
  if (verb == "style.css") return {.type = "text/css", .body = std::string(asset("style"))};
  if (verb == "app.js") return {.type = "text/javascript", .body = std::string(asset("app"))};
  if (verb == "state") return {.type = "application/json", .body = state(number)};
  if (verb == "card") return card_reply(bay_in(slot)->card(), rack_.secrets());
  if (verb == "script")
    return {.type = "application/json",
            .body = dump(scripts_[bay_in(slot)->slot()].stepper.lines())};
  return {.status = 404, .body = "There is no such page."};
}

void Site::act(const std::string& action, unsigned slot, const std::string& body) {
  enum : std::size_t { load, rewind, eject, insert, send, step };
  const std::shared_ptr<Bay> bay = bay_in(slot);
  Script& script = scripts_[slot];
  switch (parse_choice(action, {"script", "rewind", "eject", "insert", "send", "step"})) {
    case load: script = {Stepper(body), script.version + 1}; break;
    case rewind: script.stepper.rewind(); break;
    case eject: rack_.eject(bay); break;
    case insert: rack_.reinsert(bay); break;
    case send: rack_.talk(bay, [&](Card& card) { Stepper(body).step(card); }); break;
    default: rack_.talk(bay, [&](Card& card) { script.stepper.step(card); });
  }
}

std::string Site::state(std::size_t since) {
  const History::News news = rack_.history().of_all(since, 500);
  Json shown{{"count", news.count}, {"trace", Json::array()}, {"slots", Json::array()}};
  for (const Exchange& exchange : news.exchanges)
    shown["trace"].push_back(json_of(exchange.with(rack_.secrets())));
  for (unsigned slot = 0; slot < rack_.reader().slots; ++slot) {
    const std::shared_ptr<Bay> bay = rack_.bay_of(slot);
    shown["slots"].push_back(!bay ? Json()
                                  : Json{{"name", bay->name()},
                                         {"in", bay->is_in()},
                                         {"script", scripts_[slot].version},
                                         {"line", scripts_[slot].stepper.next_line()}});
  }
  return dump(shown);
}

std::shared_ptr<Bay> Site::bay_in(unsigned slot) const {
  std::shared_ptr<Bay> bay = rack_.bay_of(slot);
  if (!bay) throw Error("This slot has no card of ours.");
  return bay;
}

}  // namespace softcard::web
