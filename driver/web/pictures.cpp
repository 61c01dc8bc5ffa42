#include "driver/web/pictures.hpp"

#include <nlohmann/json.hpp>

#include "driver/instruments/trace/formats.hpp"
#include "driver/reports/json.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard::web {
namespace {

using Json = nlohmann::ordered_json;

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

Json json_of(const std::vector<Exchange>& exchanges, Secrets secrets) {
  Json list = Json::array();
  for (const Exchange& exchange : exchanges) list.push_back(json_of(exchange.with(secrets)));
  return list;
}

Json progress_of(const Stepper& stepper) {
  const Outline& outline = stepper.outline();
  Json acts = Json::array();
  for (const Outline::Act& act : outline.acts)
    acts.push_back({{"title", act.title}, {"first", act.first}});
  const bool has_ended = stepper.done() == outline.paragraphs.size();
  return {{"acts", acts},
          {"done", stepper.done()},
          {"total", outline.paragraphs.size()},
          {"next", has_ended ? "" : outline.paragraphs[stepper.done()].title},
          {"begun", !stepper.is_at_start()},
          {"busy", stepper.awaits_client()},
          {"failure", stepper.failure()},
          {"moves", stepper.moves()}};
}

Json keypad_of(const Bay& bay) {
  constexpr std::array questions{"", "Enter the PIN", "Enter the new PIN",
                                 "Enter the new PIN again"};
  if (bay.keypad() == nullptr) return nullptr;
  return questions.at(static_cast<std::size_t>(bay.keypad()->prompt().value_or(wire::Prompt())));
}

}  // namespace

std::string state_json(const std::vector<SlotPicture>& slots, const History::News& news,
                       Secrets secrets) {
  Json shown{
      {"count", news.count}, {"trace", json_of(news.exchanges, secrets)}, {"slots", Json::array()}};
  for (const auto& [bay, stepper, version] : slots) {
    shown["slots"].push_back(!bay ? Json()
                                  : Json{{"name", bay->name()},
                                         {"in", bay->is_in()},
                                         {"script", version},
                                         {"line", stepper->next_line()},
                                         {"id", bay->id()},
                                         {"revision", bay->card().revision()},
                                         {"keypad", keypad_of(*bay)},
                                         {"faults", bay->card().faults()},
                                         {"progress", progress_of(*stepper)}});
  }
  return dump(shown);
}

std::string card_json(const SlotPicture& slot, Secrets secrets) {
  if (!slot.bay->card().is_local()) return "null";
  const SharedCard::Snapshot now = slot.bay->card().look();
  CardView view = view_of(now.memory, secrets);
  const auto& names = slot.stepper->outline().file_names;
  for (FileView& file : view.files) {
    if (file.name.empty() && names.contains(file.path.text()))
      file.name = names.at(file.path.text());
  }
  Json shown = Json::parse(json::card(view));
  shown["life_cycle"] = view.life_cycle;
  shown["stage"] = view.stage;
  shown["powered"] = now.session.powered;
  shown["current"] = now.session.current.text();
  shown["rights"] = now.session.rights;
  shown["has_phone_book"] = family_of(now.memory).change_contact != nullptr;
  return dump(shown);
}

std::string script_json(const Stepper& stepper) {
  return dump(stepper.outline().lines);
}

std::string outcome_json(const Stepper& stepper, Secrets secrets) {
  const Stepper::Outcome* outcome = stepper.outcome();
  if (outcome == nullptr) return "null";
  const Outline::Paragraph& paragraph = stepper.outline().paragraphs[stepper.done() - 1];
  return dump({{"title", paragraph.title},
               {"notes", paragraph.notes},
               {"changes", Json::parse(json::differences(outcome->changes))},
               {"said", outcome->said},
               {"exchanges", json_of(outcome->exchanges, secrets)}});
}

}  // namespace softcard::web
