// Each verb translates a request for the rack. docs/control.md is the reference.
#include "driver/control/verbs.hpp"

#include "card-core/image/image.hpp"
#include "card-core/text/line_reader.hpp"
#include "card-core/text/values.hpp"
#include "driver/control/order.hpp"
#include "driver/instruments/trace/formats.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/export.hpp"
#include "profiles/catalog/over_the_air.hpp"
#include "profiles/gsm/host/toolkit.hpp"

namespace softcard::control {
namespace {

std::string line_of(const Json& reply) {
  Json whole{{"ok", true}};
  if (!reply.is_null()) whole.update(reply);
  return whole.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json place_of(const Bay& bay) {
  return {{"id", bay.id()}, {"slot", bay.slot()}, {"reader", bay.reader_name()}};
}

Json insert(const Order& order) {
  Arrival arrival = std::move(obtain_cards({order.request.card("card")},
                                           {.settings = order.request.settings("settings"),
                                            .ephemeral = order.request.flag("ephemeral")})[0]);
  arrival.stays = true;
  const auto slot = order.request.has("slot") ? std::optional(order.slot()) : std::nullopt;
  return place_of(*order.rack.insert(std::move(arrival), claim_slot(order.rack.reader(), slot)));
}

Json eject(const Order& order) {
  order.rack.eject(order.bay());
  return {};
}

Json reinsert(const Order& order) {
  const Rack::BayPointer bay = order.bay();
  order.rack.reinsert(bay);
  return place_of(*bay);
}

Json discard(const Order& order) {
  if (!order.rack.discard(order.bay())) throw Error(still_shown);
  return {};
}

Json show(const Order& order) {
  return {{"card", Json::parse(json::card(view_of(order.memory(), order.secrets())))}};
}

Json describe(const Order& order) {
  return {{"description", export_card(order.memory(), order.secrets())}};
}

Json copy_memory(const Order& order) {
  return {{"entries", entries_of(order.memory())}};
}

Json diff(const Order& order) {
  const Memory other = read_card(order.request.card("card"));
  return {{"differences", Json::parse(json::differences(compare_cards(other, order.memory())))}};
}

Json save(const Order& order) {
  create_image(order.request.path("image"), order.memory(),
               order.request.flag("force") ? Existing::replace : Existing::keep);
  return {};
}

Json restore(const Order& order) {
  const Request& request = order.request;
  const Memory other =
      request.has("entries") ? request.memory("entries") : read_card(request.card("card"));
  // These two refuse a memory that is no card's, before the write.
  view_of(other, Secrets::masked);
  play(Nvm(other));
  order.rack.restore(order.bay(), other);
  return {};
}

Json set(const Order& order) {
  const Request& request = order.request;
  Change change;
  if (request.has("text") || request.has("from")) {
    LineReader lines = request.has("text")
                           ? LineReader::of_text(request.text("from"), request.text("text"))
                           : LineReader(request.path("from"));
    change = read_change(lines);
  }
  change.settings = request.settings("settings");
  Json reply = Json::object();
  const Warn note = [&](const std::string& warning) { reply["notes"].push_back(warning); };
  order.bay()->set(change, note);
  return reply;
}

Json sms(const Order& order) {
  const Request& request = order.request;
  const ShortMessage message{request.text("from"), request.text("text"),
                             request.has("time") ? request.text("time") : ""};
  return {{"records", order.bay()->deliver(message)}};
}

Json ota(const Order& order) {
  std::vector<Bytes> envelopes;
  for (const std::string& hex : order.request.texts("envelopes"))
    envelopes.push_back(from_hex(hex));
  if (order.request.has("packet"))
    envelopes = envelopes_for(from_hex(order.request.text("packet")));
  const Rack::BayPointer bay = order.bay();
  const Memory memory = bay->card().look().memory;
  Json receipts = Json::array();
  order.rack.talk(bay, [&](Card& card) {
    for (const Receipt& receipt : deliver_packets(card, memory, envelopes))
      receipts.push_back({{"data", to_hex(receipt.data)},
                          {"meaning", receipt.words},
                          {"failed", receipt.has_failed}});
  });
  return {{"receipts", receipts}};
}

Json proactive(const Order& order) {
  order.bay()->offer_proactive(
      gsm::command_for_step(Node::from_yaml(order.request.text("step"), "the step")));
  return {};
}

Json terminal_response(const Order& order) {
  const std::size_t seconds = order.request.has("wait") ? order.request.number("wait", 60) : 0;
  const Deadline deadline = Clock::now() + std::chrono::seconds(seconds);
  std::optional<Bytes> data;
  do {
    data = order.bay()->card().take_terminal_response(
        std::chrono::milliseconds(seconds != 0 ? 100 : 0), order.request.flag("last"));
  } while (!data && Clock::now() < deadline && order.caller.waits_until(Clock::now()));
  if (!data) throw Error("the terminal has not answered a proactive command");
  const gsm::TerminalResponse response = gsm::read_terminal_response(*data);
  return {{"data", to_hex(*data)},
          {"result", response.result},
          {"meaning", response.meaning},
          {"text", response.text ? Json(*response.text) : Json()},
          {"item", response.item ? Json(*response.item) : Json()}};
}

Json fault(const Order& order) {
  order.bay()->start_faults(order.request.texts("faults"));
  return {};
}

Json type(const Order& order) {
  Rack::type(order.bay(), order.request.texts("entries"));
  return {};
}

Json clear_faults(const Order& order) {
  order.bay()->card().clear_faults();
  return {};
}

Json news_of(const Bay& bay, std::size_t& count, Secrets secrets) {
  const History::News news = bay.trace(count);
  Json list = Json::array();
  for (const Exchange& exchange : news.exchanges) {
    const Exchange shown = exchange.with(secrets);
    list.push_back(Json::parse(trace::json_line(shown)));
    list.back()["line"] = trimmed(trace::text_line(shown));
  }
  const std::size_t missed = news.count - std::exchange(count, news.count) - news.exchanges.size();
  return {{"exchanges", list}, {"missed", missed}};
}

// A follower looks for itself, so that a command never has to wake it.
Json tell_trace(const Order& order) {
  const Rack::BayPointer bay = order.bay();
  const bool follows = order.request.flag("follow");
  std::size_t count = 0;
  for (bool is_first = true; follows && bay->is_in(); is_first = false) {
    const Json news = news_of(*bay, count, order.secrets());
    const bool has_news = is_first || !news["exchanges"].empty();
    if (has_news && !order.caller.tell(line_of(news))) break;
    if (!order.caller.waits_until(Clock::now() + std::chrono::milliseconds(10))) break;
  }
  return news_of(*bay, count, order.secrets());
}

// A detached card hangs up once it is out.
Json await_end(const Order& order) {
  order.caller.waits_until(Deadline::max());
  order.caller.tell(line_of({}));
  order.caller.await_hang_up();
  return {};
}

struct Verb {
  std::string_view name;
  Json (*handler)(const Order&);
  std::vector<std::string_view> fields;
};

// clang-format off
const std::vector<Verb>& verbs() {
  static const std::vector<Verb> all{
    {"insert",       insert,       {"slot", "card", "settings", "ephemeral"}},
    {"eject",        eject,        {"slot", "id"}},
    {"reinsert",     reinsert,     {"id"}},
    {"discard",      discard,      {"slot", "id"}},
    {"show",         show,         {"slot", "id", "show_secrets"}},
    {"export",       describe,     {"slot", "id", "show_secrets"}},
    {"memory",       copy_memory,  {"slot", "id"}},
    {"diff",         diff,         {"slot", "id", "card"}},
    {"save",         save,         {"slot", "id", "image", "force"}},
    {"restore",      restore,      {"slot", "id", "card", "entries"}},
    {"set",          set,          {"slot", "id", "settings", "from", "text"}},
    {"sms",          sms,          {"slot", "id", "from", "text", "time"}},
    {"ota",          ota,          {"slot", "id", "envelopes", "packet"}},
    {"proactive",    proactive,    {"slot", "id", "step"}},
    {"terminal_response", terminal_response, {"slot", "id", "wait", "last"}},
    {"fault",        fault,        {"slot", "id", "faults"}},
    {"clear_faults", clear_faults, {"slot", "id"}},
    {"type",         type,         {"slot", "id", "entries"}},
    {"trace",        tell_trace,   {"slot", "id", "show_secrets", "follow"}},
    {"wait",         await_end,    {}},
  };
  return all;
}
// clang-format on

Json carry_out(const Order& order) {
  const std::string name = order.request.text("verb");
  std::vector<std::string_view> known;
  for (const Verb& verb : verbs()) {
    known.push_back(verb.name);
    if (verb.name != name) continue;
    std::vector<std::string_view> fields = verb.fields;
    fields.emplace_back("verb");
    order.request.allow_only(fields);
    return verb.handler(order);
  }
  throw UsageError(unknown_name("verb", name, known));
}

}  // namespace

void answer(Rack& rack, std::string_view line, Caller& caller) {
  try {
    caller.tell(line_of(carry_out({rack, Request(line), caller})));
  } catch (const std::exception& failure) {
    caller.tell(refusal(failure));
  }
}

std::string refusal(const std::exception& failure) {
  return line_of({{"ok", false},
                  {"error", failure.what()},
                  {"usage", dynamic_cast<const UsageError*>(&failure) != nullptr}});
}

}  // namespace softcard::control
