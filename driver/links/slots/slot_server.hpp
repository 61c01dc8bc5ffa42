#pragma once

#include <functional>
#include <memory>

#include "driver/links/slots/slot_socket.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// Keeps a card in a slot for as long as it lives. Each has a thread of its own, so that a slow
/// card holds up no other. It serves one reader at a time, and the next when that one has gone.
class SlotServer {
 public:
  /// `on_pulled` is called on its thread, for a card that throws CardPulled. It then serves no
  /// more.
  SlotServer(SlotSocket socket, std::shared_ptr<Card> card, std::function<void()> on_pulled = {});
  SlotServer(SlotServer&&) noexcept;

  /// Lets a command that is under way finish.
  ~SlotServer();

  unsigned slot() const;

 private:
  class Worker;
  std::unique_ptr<Worker> worker_;
};

}  // namespace softcard
