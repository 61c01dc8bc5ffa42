#include "driver/web/state.hpp"

namespace softcard::web {
namespace {

const char* sight_name(Sight sight) {
  switch (sight) {
    case Sight::card: return "card";
    case Sight::no_card: return "no card";
    case Sight::unplugged: return "unplugged";
    case Sight::no_reader: break;
  }
  return "no reader";
}

void add_script(Json& slot, const ScriptState& script, bool is_playing, bool is_waiting) {
  const Outline& outline = *script.outline;
  Json acts = Json::array();
  for (const Outline::Act& act : outline.acts)
    acts.push_back({{"title", act.title}, {"first", act.first}});
  const bool has_ended = script.done == outline.paragraphs.size();
  slot["script"] = script.version;
  slot["line"] = script.next_line;
  slot["progress"] = {{"acts", acts},
                      {"done", script.done},
                      {"total", outline.paragraphs.size()},
                      {"next", has_ended ? "" : outline.paragraphs[script.done].title},
                      {"begun", script.has_begun},
                      {"busy", script.awaits_client},
                      {"failure", script.failure},
                      {"moves", script.moves},
                      {"playing", is_playing},
                      {"waiting", is_waiting}};
}

Json slot_json(const Slots::State& state, Scripts& scripts) {
  Json slot{{"name", "a card"},
            {"in", true},
            {"id", 0},
            {"revision", 0},
            {"keypad", nullptr},
            {"faults", Json::array()},
            {"own", state.card.bay != nullptr},
            {"answers", !state.glance.is_null()},
            {"pcsc", sight_name(state.sight)}};
  slot["key"] = state.card.key;
  if (!state.glance.is_null()) slot.update(state.glance);
  if (state.card.bay) {
    const std::shared_ptr<Script> script = scripts.of(state.card.bay);
    // This comes first, so that a script that no longer waits is shown with its new state.
    const bool is_waiting = script->is_busy();
    add_script(slot, *script->state(), script->is_playing(), is_waiting);
  } else {
    add_script(slot, {.outline = std::make_shared<Outline>()}, false, state.is_waiting);
  }
  return slot;
}

}  // namespace

Json slots_json(Slots& slots, Scripts& scripts) {
  Json all = Json::array();
  for (const std::optional<Slots::State>& state : slots.states())
    all.push_back(state ? slot_json(*state, scripts) : Json());
  return all;
}

}  // namespace softcard::web
