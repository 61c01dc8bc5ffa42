#pragma once

#include "driver/links/slots/slot_server.hpp"
#include "driver/system/background.hpp"

namespace softcard {

/// A card in a slot that `softcard status` can see and `softcard eject` can take out.
class InsertedCard {
 public:
  /// `on_out` is called on another thread, once the card has left by itself or was ejected.
  InsertedCard(SlotSocket socket, std::string name, std::shared_ptr<Card> card,
               std::function<void()> on_out = {});

  unsigned slot() const { return slot_; }

 private:
  void attend(const Interruption& stop);

  unsigned slot_;
  std::string name_;
  std::function<void()> on_out_;
  Descriptor control_;
  Interruption pulled_;
  std::optional<SlotServer> server_;
  Background attendant_;
};

struct SlotStatus {
  unsigned slot = 0;
  bool taken = false;

  // Only of a softcard process that this user may talk to.
  std::string card;
  std::string process;
};

SlotStatus status_of(const ReaderConfig& reader, unsigned slot);

/// Returns once the slot and the card's image are free. Throws Error.
void eject(const ReaderConfig& reader, unsigned slot);

}  // namespace softcard
