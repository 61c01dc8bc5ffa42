#include "profiles/gsm/card/toolkit/walk.hpp"

#include "card-core/bytes.hpp"
#include "profiles/gsm/card/toolkit/objects.hpp"

namespace softcard::gsm::toolkit {

void Walk::start(const Part& program, std::size_t item) {
  *this = {};
  if (item >= 1 && item <= program.list("items").size()) enter(program, item);
}

Bytes Walk::command(const Part& program) const {
  return step_command(current_steps(program).at(places_.back().step), inputs_);
}

void Walk::answer(const Part& program, const TlvList& response) {
  const Part& step = current_steps(program).at(places_.back().step);
  const std::uint8_t outcome = value_of(response, tag::result)[0];
  if (outcome == result::help) return;
  if (outcome == result::back) return go_back(program);

  const ByteView text = value_of(response, tag::text);
  const std::size_t chosen = padded(value_of(response, tag::item_id), 1, 0)[0];
  const std::vector<Part>& items = step.list("items");
  const bool says_no = step.find("confirm") != nullptr && (text.size() != 2 || text[1] == 0);
  if (outcome >= result::ended || says_no ||
      (!items.empty() && (chosen == 0 || chosen > items.size())))
    return places_.clear();
  std::string answer =
      items.empty() ? decode_text(text) : with_inputs(items[chosen - 1].value("name"), inputs_);
  inputs_[step.value("as")] = std::move(answer);
  if (!items.empty()) return enter(program, chosen);
  ++places_.back().step;
  leave_finished(program);
}

const std::vector<Part>& Walk::current_steps(const Part& program) const {
  const Part* menu = &program;
  for (const Place& place : std::span(places_).first(places_.size() - 1))
    menu = &menu->list("items").at(place.item).list("steps").at(place.step);
  return menu->list("items").at(places_.back().item).list("steps");
}

void Walk::enter(const Part& program, std::size_t item) {
  places_.push_back({item - 1});
  leave_finished(program);
}

// After an item of a submenu come the steps that follow that submenu.
void Walk::leave_finished(const Part& program) {
  while (is_under_way() && places_.back().step >= current_steps(program).size()) {
    places_.pop_back();
    if (is_under_way()) ++places_.back().step;
  }
}

// To the screen before this one, or else to the menu that led here.
void Walk::go_back(const Part& program) {
  const std::vector<Part>& steps = current_steps(program);
  for (std::size_t& step = places_.back().step; step > 0;) {
    const StepKind* kind = kind_of(steps[--step]);
    if (kind != nullptr && kind->is_a_screen) return;
  }
  places_.pop_back();
}

}  // namespace softcard::gsm::toolkit
