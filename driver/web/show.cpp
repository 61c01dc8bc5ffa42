#include "driver/web/show.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace softcard::web {
namespace {

/// Where one act ends and the next begins, it is in both.
bool has_script_within(const Show::Act& act) {
  return act.first <= act.script->done && act.script->done <= act.end;
}

/// Before the presenter's first move, the show is where the working view has got to.
CardId card_that_has_begun(const std::vector<Show::Act>& acts) {
  CardId card = acts.front().bay->id();
  for (const Show::Act& act : acts) {
    if (act.script->has_begun) card = act.bay->id();
  }
  return card;
}

}  // namespace

std::vector<Show::Act> Show::all_acts() const {
  std::vector<Act> all;
  for (const Rack::BayPointer& bay : rack_.bays()) {
    const std::shared_ptr<const ScriptState> script = scripts_.of(bay)->state();
    const std::vector<Outline::Act>& acts = script->outline->acts;
    for (std::size_t i = 0; i < acts.size(); ++i) {
      const bool is_last = i + 1 == acts.size();
      const std::string card_name = std::filesystem::path(bay->name()).filename();
      all.push_back({.bay = bay,
                     .script = script,
                     .number = i,
                     .title = acts[i].title.empty() ? card_name : acts[i].title,
                     .first = acts[i].first,
                     .end = is_last ? script->outline->paragraphs.size() : acts[i + 1].first});
    }
  }
  return all;
}

Show::Place Show::place() const {
  std::unique_lock lock(mutex_);
  const std::optional<Mark> marked = mark_;
  lock.unlock();
  Place place{.acts = all_acts()};
  if (place.acts.empty()) return place;

  const auto find = [&place](CardId card, std::optional<std::size_t> number) {
    const auto found = std::ranges::find_if(place.acts, [&](const Act& act) {
      return act.bay->id() == card && act.number == number.value_or(act.number) &&
             has_script_within(act);
    });
    place.index = found - place.acts.begin();
    return found != place.acts.end();
  };
  if (marked && find(marked->card, marked->number)) {
    const bool is_last_act = place.index + 1 == place.acts.size();
    const bool is_done = place.act().script->done == place.act().end;
    place.has_ended = marked->has_ended && is_last_act && is_done;
  } else if (!marked || !find(marked->card, std::nullopt)) {
    find(card_that_has_begun(place.acts), std::nullopt);
  }
  // A paragraph that is under way belongs to the act that it is in, and not to the one before.
  const ScriptState& script = *place.act().script;
  if (script.is_within_paragraph && script.done == place.act().end) ++place.index;
  return place;
}

// A key that was pressed ahead must not repeat a step that has failed, such as a wrong PIN.
void Show::forward() {
  add_move([this, failures_before = failures_.load()](const Place& place) {
    if (failures_ != failures_before) return;
    const Act& act = place.act();
    if (act.script->done < act.end) {
      mark(act);
      move_script(act, &Stepper::forward);
    } else if (place.index + 1 < place.acts.size()) {
      const Act& next = place.acts[place.index + 1];
      prepare(next, next.first);
      mark(next);
    } else {
      mark(act, /*has_ended=*/true);
    }
  });
}

void Show::back() {
  add_move([this](const Place& place) {
    const Act& act = place.act();
    mark(act);
    if (place.has_ended) return;
    if (place.step() > 0 || act.script->is_within_paragraph) {
      move_script(act, &Stepper::back);
    } else if (place.index > 0) {
      const Act& previous = place.acts[place.index - 1];
      prepare(previous, previous.end);
      mark(previous);
    }
  });
}

void Show::go_to(std::size_t act) {
  const std::vector<Act> acts = all_acts();
  if (act >= acts.size()) throw UsageError(fmt::format("The show has {} acts.", acts.size()));
  // A move that waits for a slow card would hold up this one.
  for (const Act& each : acts) each.bay->clear_faults();
  add_move([this, act](const Place& place) {
    const Act& goal = place.acts.at(act);
    for (std::size_t i = 0; i < place.acts.size(); ++i) {
      const Act& other = place.acts[i];
      const std::size_t end = other.script->outline->paragraphs.size();
      const bool is_first_of_its_card = other.number == 0;
      if (!is_first_of_its_card || other.bay == goal.bay) continue;
      try {
        jump(other, i < act ? end : 0);
      } catch (const Error&) {
        // The act that is asked for can do without that card, whose script keeps the failure.
      }
    }
    jump(goal, goal.first);
    mark(goal);
  });
}

void Show::toggle_commands() {
  const std::lock_guard lock(mutex_);
  shows_commands_ = !shows_commands_;
}

bool Show::shows_commands() const {
  const std::lock_guard lock(mutex_);
  return shows_commands_;
}

void Show::add_move(std::function<void(const Place&)> move) {
  lane_.add([this, move = std::move(move)] {
    try {
      const Place now = place();
      if (!now.acts.empty()) move(now);
    } catch (const std::exception&) {
      ++failures_;
    }
  });
}

void Show::move_script(const Act& act, Script::Move how) try {
  scripts_.of(act.bay)->move(std::move(how)).get();
} catch (const std::exception&) {
  mark(act);  // The presenter is to see the failure.
  throw;
}

void Show::prepare(const Act& act, std::size_t paragraph) {
  move_script(act, [&](Stepper& stepper) {
    rack_.reinsert(act.bay);
    stepper.go_to(paragraph);
  });
}

void Show::jump(const Act& act, std::size_t paragraph) {
  move_script(act, [&](Stepper& stepper) {
    rack_.reinsert(act.bay);
    stepper.start_over();
    stepper.go_to(paragraph);
  });
}

void Show::mark(const Act& act, bool has_ended) {
  const std::lock_guard lock(mutex_);
  mark_ = {act.bay->id(), act.number, has_ended};
}

}  // namespace softcard::web
