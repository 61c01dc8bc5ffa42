#include "driver/web/slots.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "driver/control/client.hpp"
#include "driver/verbs/verb.hpp"

namespace softcard::web {
namespace {

SlotCard own_card(unsigned slot, const Rack::BayPointer& bay) {
  return {slot, bay, fmt::format("{}-{}", ::getpid(), bay->id())};
}

SlotCard foreign_card(unsigned slot, const Json& glance) {
  if (glance.is_null()) return {slot};
  return {slot, nullptr, glance.at("process").dump() + '-' + glance.at("id").dump()};
}

}  // namespace

Slots::Slots(Rack& rack) : rack_(rack), reader_watch_(rack.reader()), lanes_(rack.reader().slots) {
  for (unsigned slot = 0; slot < rack.reader().slots; ++slot)
    foreign_cards_.emplace_back(
        [reader = rack.reader(), slot] { return ask_for_foreign_card(reader, slot); });
}

Slots::ForeignCard Slots::ask_for_foreign_card(const ReaderConfig& reader, unsigned slot) try {
  const std::optional<std::string> process = control::process_in(reader, slot);
  if (!process) return {.is_there = true};
  if (process->empty() || process == std::to_string(::getpid())) return {};
  Json glance = control::call(reader, slot, {{"verb", "page_glance"}}).reply();
  glance.erase("ok");
  return {.is_there = true, .glance = std::move(glance)};
} catch (const std::exception&) {
  return {.is_there = true};
}

std::vector<std::optional<Slots::State>> Slots::states() {
  const std::vector<Sight> sights = reader_watch_.sights();
  std::vector<std::optional<State>> all;
  for (unsigned slot = 0; slot < sights.size(); ++slot) all.push_back(state_of(slot, sights[slot]));
  return all;
}

std::optional<Slots::State> Slots::state_of(unsigned slot, Sight sight) {
  const Rack::BayPointer bay = rack_.bay_of(slot);
  if (!bay || !bay->is_in()) {
    const ForeignCard foreign = foreign_cards_[slot].answer().value_or(ForeignCard());
    // Another user's card shows only in PC/SC.
    const bool is_taken = foreign.is_there || (!bay && sight == Sight::card);
    if (is_taken)
      return State{foreign_card(slot, foreign.glance), foreign.glance, sight,
                   lanes_[slot].is_busy()};
  }
  if (!bay) return std::nullopt;
  try {
    const SlotCard card = own_card(slot, bay);
    return State{card, ask(card, {{"verb", "page_glance"}}), sight};
  } catch (const Error&) {
    return std::nullopt;  // The card has just been discarded.
  }
}

SlotCard Slots::card_in(unsigned slot) {
  const Rack::BayPointer bay = rack_.bay_of(slot);
  const bool may_be_foreign = (!bay || !bay->is_in()) && slot < foreign_cards_.size();
  if (may_be_foreign) {
    const ForeignCard foreign = foreign_cards_[slot].answer().value_or(ForeignCard());
    if (foreign.is_there) return foreign_card(slot, foreign.glance);
  }
  if (!bay) throw Error(fmt::format("Slot {} has no card that this user may reach.", slot));
  return own_card(slot, bay);
}

Json Slots::ask(const SlotCard& card, Json request) const {
  if (card.bay) return verbs::carry_out_on_bay(rack_, *card.bay, std::move(request));
  constexpr std::chrono::milliseconds round{100};
  control::Call call = control::call(rack_.reader(), card.slot, std::move(request));
  while (!poll_until(readable(call.socket()), Clock::now() + round)) {
    if (is_ending_) throw Error("softcard is ending");
  }
  std::optional<Json> reply = call.next(Clock::now() + control::time_to_respond);
  if (!reply) throw Error("The card's process has ended.");
  return std::move(*reply);
}

Json Slots::ask_with_secrets(const SlotCard& card, Json request) const {
  request["show_secrets"] = rack_.secrets() == Secrets::shown;
  return ask(card, std::move(request));
}

}  // namespace softcard::web
