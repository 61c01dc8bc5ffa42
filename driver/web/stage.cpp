#include "driver/web/stage.hpp"

#include <fmt/format.h>

#include "driver/instruments/trace/formats.hpp"
#include "driver/reports/json.hpp"
#include "driver/reports/page_json.hpp"
#include "driver/web/dialogue.hpp"
#include "profiles/catalog/picture.hpp"

namespace softcard::web {
namespace {

const char* scene_of(const Show::Place& place) {
  if (place.has_ended) return "end";
  if (place.act().script->awaits_client) return "client";
  return place.step() == 0 ? "title" : "step";
}

std::string next_words(const Show::Place& place) {
  const Show::Act& act = place.act();
  const ScriptState& script = *act.script;
  if (script.done < act.end) return script.outline->paragraphs[script.done].sentence;
  const bool is_last = place.index + 1 == place.acts.size();
  return is_last ? "What was made" : place.acts[place.index + 1].title;
}

void add_picture(Json& pictures, const Bay& bay, const Picture* earlier) {
  if (!bay.card().is_local()) return;
  pictures.push_back(json::picture(picture_of(bay.card().look().memory), earlier));
}

Json pictures_at(const Show::Place& place) {
  Json pictures = Json::array();
  if (place.has_ended) {
    for (const Show::Act& act : place.acts) {
      if (act.number == 0) add_picture(pictures, *act.bay, nullptr);
    }
    return pictures;
  }
  const std::optional<Stepper::Outcome>& outcome = place.act().script->outcome;
  const bool tells_step = scene_of(place) == std::string_view("step");
  const bool has_earlier = tells_step && outcome && outcome->picture_before;
  add_picture(pictures, *place.act().bay, has_earlier ? &*outcome->picture_before : nullptr);
  return pictures;
}

}  // namespace

Json show_json(const Show& show) {
  const bool is_busy = show.is_busy();
  const Show::Place place = show.place();
  if (place.acts.empty()) return {{"version", ""}, {"card", nullptr}, {"busy", is_busy}};
  std::string version =
      fmt::format("{} {} {}", place.index, place.has_ended, show.shows_commands());
  for (const Show::Act& act : place.acts) {
    if (act.number > 0) continue;
    version +=
        fmt::format(", {} {} {} {} {}", act.bay->id(), act.script->version, act.script->moves,
                    act.script->awaits_client, act.bay->card().revision());
    if (place.has_ended || act.bay == place.act().bay)
      version += ' ' + std::to_string(act.bay->exchange_count());
  }
  const Bay& bay = *place.act().bay;
  const Json card{
      {"slot", bay.slot()}, {"in", bay.is_in()}, {"failure", place.act().script->failure}};
  return {{"version", version}, {"card", card}, {"busy", is_busy}};
}

Json stage_json(const Show& show, Secrets secrets) {
  const Show::Place place = show.place();
  if (place.acts.empty()) return nullptr;
  const Show::Act& act = place.act();
  Json titles = Json::array();
  for (const Show::Act& each : place.acts) titles.push_back(each.title);
  return {{"scene", scene_of(place)},
          {"acts", titles},
          {"act", place.index},
          {"step", place.step()},
          {"steps", act.end - act.first},
          {"next", next_words(place)},
          {"can_go_back", place.index > 0 || act.script->has_begun},
          {"shows_commands", show.shows_commands()},
          {"outcome", outcome_json(*act.script, secrets)},
          {"pictures", pictures_at(place)}};
}

Json outcome_json(const ScriptState& script, Secrets secrets) {
  if (!script.outcome) return nullptr;
  Json changes = Json::array();
  for (const DifferenceWords& change : script.outcome->changes)
    changes.push_back(json::difference(change));
  std::vector<Exchange> shown;
  Json exchanges = Json::array();
  for (const Exchange& exchange : script.outcome->exchanges) {
    shown.push_back(exchange.with(secrets));
    exchanges.push_back(trace::json_for_page(shown.back()));
  }
  // A word or a client that has said something has told of its own exchanges.
  const Json dialogue =
      script.outcome->said.empty() ? dialogue_json(shown, changes.empty()) : Json::array();
  const Outline::Paragraph& paragraph = script.outline->paragraphs[script.done - 1];
  return {{"title", paragraph.title},       {"notes", paragraph.notes},
          {"sentence", paragraph.sentence}, {"changes", changes},
          {"said", script.outcome->said},   {"dialogue", dialogue},
          {"exchanges", exchanges}};
}

}  // namespace softcard::web
