#include "driver/web/site.hpp"

#include <nlohmann/json.hpp>

#include "card-core/card_pulled.hpp"
#include "card-core/text/values.hpp"
#include "driver/instruments/trace/formats.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"

namespace softcard::web {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kept_exchanges = 500;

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
          {"name", exchange.name},
          {"file", exchange.file},
          {"command", exchange.command.hex()},
          {"answer", exchange.answer.hex()},
          {"meaning", exchange.meaning},
          {"changed", exchange.changed}};
}

Reply card_reply(SharedCard& card, Secrets secrets) {
  const std::optional<SharedCard::Snapshot> now = card.snapshot();
  if (!now) return {.type = "application/json", .body = "null"};
  const CardView view = view_of(now->memory, secrets);
  auto shown = nlohmann::ordered_json::parse(json::card(view));
  shown["life_cycle"] = view.life_cycle;
  shown["stage"] = view.stage;
  shown["powered"] = now->session.powered;
  shown["current"] = now->session.current.text();
  shown["rights"] = now->session.rights;
  return {.type = "application/json", .body = shown.dump()};
}

Stepper script_from(const std::string& file) {
  LineReader lines(file);
  std::string text;
  while (const auto line = lines.next()) text += *line + '\n';
  try {
    return Stepper(text);
  } catch (const UsageError& failure) {
    throw Error(file + ", " + failure.what());
  }
}

}  // namespace

Site::Site(ReaderConfig reader, const Instruments& instruments, const Words& scripts)
    : reader_(std::move(reader)), instruments_(instruments) {
  for (const std::string& file : scripts) waiting_scripts_.push_back(script_from(file));
}

void Site::add(SlotSocket socket, const std::string& name, std::shared_ptr<Card> card) {
  Bay& bay = bays_[socket.slot()];
  auto* local = dynamic_cast<LocalCard*>(card.get());
  bay.name = name;
  bay.card = std::make_shared<SharedCard>(
      instruments_.attach(std::move(card), socket.slot(),
                          [this](const Exchange& exchange) { record(exchange); }),
      local);
  if (!waiting_scripts_.empty()) {
    bay.script = std::move(waiting_scripts_.front());
    waiting_scripts_.pop_front();
  }
  insert(bay, std::move(socket));
}

void Site::start() {
  server_.emplace(address_, [this](const Request& request) {
    try {
      return answer(request);
    } catch (const std::exception& failure) {
      return Reply{.status = 400, .body = failure.what()};
    }
  });
}

void Site::record(const Exchange& exchange) {
  auto copy = std::make_shared<const Exchange>(exchange);
  const std::lock_guard lock(trace_mutex_);
  trace_.push_back(std::move(copy));
  if (trace_.size() > kept_exchanges) trace_.pop_front();
  ++exchanges_;
}

void Site::insert(Bay& bay, SlotSocket socket) {
  eject(bay);
  bay.is_in = true;
  bay.inserted.emplace(std::move(socket), full_name(bay.name), bay.card,
                       [&bay] { bay.is_in = false; });
}

void Site::eject(Bay& bay) {
  bay.inserted.reset();
  bay.is_in = false;
  bay.card->end_session();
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
  if (verb == "card") return card_reply(*bay_in(slot).card, instruments_.secrets());
  if (verb == "script")
    return {.type = "application/json", .body = dump(bay_in(slot).script.lines())};
  return {.status = 404, .body = "There is no such page."};
}

void Site::act(const std::string& action, unsigned slot, const std::string& body) {
  enum : std::size_t { load, rewind, eject_card, insert_card, send, step };
  Bay& bay = bay_in(slot);
  const std::size_t chosen =
      parse_choice(action, {"script", "rewind", "eject", "insert", "send", "step"});
  if (chosen >= send && !bay.is_in) throw Error("The card is out. Insert it first.");
  try {
    switch (chosen) {
      case load:
        bay.script = Stepper(body);
        ++bay.script_version;
        break;
      case rewind: bay.script.rewind(); break;
      case eject_card: eject(bay); break;
      case insert_card:
        if (!bay.is_in) insert(bay, claim_slot(reader_, slot));
        break;
      case send: Stepper(body).step(bay.card->for_page()); break;
      default: bay.script.step(bay.card->for_page());
    }
  } catch (const CardPulled&) {
    eject(bay);
    throw;
  }
}

std::string Site::state(std::size_t since) {
  std::unique_lock lock(trace_mutex_);
  const std::size_t count = exchanges_;
  const auto news =
      static_cast<std::ptrdiff_t>(std::min(trace_.size(), count - std::min(since, count)));
  const std::vector fresh(trace_.end() - news, trace_.end());
  lock.unlock();

  Json shown{{"count", count}, {"trace", Json::array()}, {"slots", Json::array()}};
  for (const auto& exchange : fresh) shown["trace"].push_back(json_of(*exchange));
  for (unsigned slot = 0; slot < reader_.slots; ++slot) {
    const auto bay = bays_.find(slot);
    shown["slots"].push_back(bay == bays_.end() ? Json()
                                                : Json{{"name", bay->second.name},
                                                       {"in", bay->second.is_in.load()},
                                                       {"script", bay->second.script_version},
                                                       {"line", bay->second.script.next_line()}});
  }
  return dump(shown);
}

Site::Bay& Site::bay_in(unsigned slot) {
  if (!bays_.contains(slot)) throw Error("This slot has no card of ours.");
  return bays_.at(slot);
}

}  // namespace softcard::web
