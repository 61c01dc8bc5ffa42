#pragma once

#include <memory>
#include <mutex>

#include "driver/links/link.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/system/background.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// Keeps a card in a slot. Each has a thread of its own, so that a slow card holds up no other.
/// It serves one reader at a time, and the next when that one has gone.
class SlotServer final : public Link {
 public:
  SlotServer(SlotSocket socket, std::shared_ptr<Card> card, OnLost on_lost = {});
  ~SlotServer() override;

  unsigned slot() const { return socket_.slot(); }

 private:
  void accept_readers(const Interruption& stop);
  void serve(const Descriptor& reader);

  /// False once the server is closing.
  bool set_current_reader(int descriptor);

  std::shared_ptr<Card> card_;
  OnLost on_lost_;
  SlotSocket socket_;
  std::mutex mutex_;
  int current_reader_ = -1;
  bool closing_ = false;
  std::optional<Background> thread_;
};

}  // namespace softcard
