#pragma once

#include <atomic>
#include <deque>

#include "driver/rack/rack.hpp"
#include "driver/reports/json_value.hpp"
#include "driver/web/lane.hpp"
#include "driver/web/reader_watch.hpp"

namespace softcard::web {

/// The card in a slot, whichever process holds it.
struct SlotCard {
  unsigned slot = 0;
  Rack::BayPointer bay;  // It is null for a card of another process.
  std::string key;       // This tells it from every other card, of any process.
};

/// The reader's slots as they are, with the cards of other processes. Any thread may use it.
/// Failures are thrown as Error.
class Slots {
 public:
  /// A slot that holds a card, or in which one of ours was last.
  struct State {
    SlotCard card;
    Json glance;  // The verb `page_glance` gives it. It is null if the card cannot be asked.
    Sight sight;
    bool is_waiting = false;  // This is for another process's card. Ours has its script's lane.
  };

  explicit Slots(Rack& rack);

  /// Gives one for each slot. It waits for no card, and only a moment for a silent process.
  std::vector<std::optional<State>> states();

  SlotCard card_in(unsigned slot);

  /// Carries out a verb on the card.
  Json ask(const SlotCard& card, Json request) const;

  /// Does the same for a verb that may show secrets.
  Json ask_with_secrets(const SlotCard& card, Json request) const;

  /// Gives the lane for the commands to another process's card.
  Lane& lane_of(unsigned slot) { return lanes_.at(slot); }

  /// From now on, nobody waits for another process's answer.
  void stop_waiting() { is_ending_ = true; }

 private:
  /// What the slot's control socket tells of a card in another process.
  struct ForeignCard {
    bool is_there = false;
    Json glance = Json::value_t::null;
  };

  static ForeignCard ask_for_foreign_card(const ReaderConfig& reader, unsigned slot);
  std::optional<State> state_of(unsigned slot, Sight sight);

  Rack& rack_;
  ReaderWatch reader_watch_;
  std::deque<Probe<ForeignCard>> foreign_cards_;
  std::atomic<bool> is_ending_ = false;
  std::deque<Lane> lanes_;
};

}  // namespace softcard::web
