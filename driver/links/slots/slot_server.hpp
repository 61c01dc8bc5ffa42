#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>

#include "driver/links/link.hpp"
#include "driver/links/slots/keypad.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/system/background.hpp"
#include "ifd-handler/wire/wire.hpp"
#include "softcard/card.hpp"

namespace softcard {

/// Keeps a card in a slot. Each has a thread of its own, so that a slow card holds up no other.
/// It serves one reader at a time, and the next when that one has gone.
class SlotServer final : public Link {
 public:
  SlotServer(SlotSocket socket, std::shared_ptr<Card> card, OnLost on_lost = {},
             std::shared_ptr<Keypad> keypad = {});
  ~SlotServer() override;

  const ReaderConfig& reader() const { return socket_.reader(); }
  unsigned slot() const { return socket_.slot(); }

  /// Whether a reader is connected, and has powered the card since it came.
  bool is_taken_up() const;

  /// The card has left by itself, and is served no more.
  bool has_lost_its_card() const { return lost_; }

  /// Waits until it is taken up. False if the card was lost, or if the deadline came first.
  bool await_take_up(Deadline deadline) const;

  /// Runs `exchange` with no command under way. Unless that throws, the reader then sees a removal
  /// and an insertion. If the card is lost, it does nothing and gives false.
  bool swap(const std::function<void()>& exchange);

 private:
  void accept_readers(const Interruption& stop);
  void serve(const Descriptor& reader);
  void converse(const Descriptor& reader);
  std::optional<Bytes> answer(const wire::Message& request);
  std::optional<Bytes> ask_card(const wire::Message& request);

  /// False once the server is closing.
  bool set_current_reader(int descriptor);

  std::shared_ptr<Card> card_;
  OnLost on_lost_;
  std::shared_ptr<Keypad> keypad_;  // Null unless the reader has one.
  SlotSocket socket_;
  std::atomic<bool> lost_ = false;

  std::mutex answering_;
  bool swapped_ = false;  // Since the current reader came.

  mutable std::mutex mutex_;
  mutable std::condition_variable taken_up_;
  bool is_taken_up_ = false;
  int current_reader_ = -1;
  bool closing_ = false;
  std::optional<Background> thread_;
};

}  // namespace softcard
