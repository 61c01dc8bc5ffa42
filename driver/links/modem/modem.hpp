#pragma once

#include <mutex>

#include "driver/links/link.hpp"
#include "driver/links/modem/interpreter.hpp"
#include "driver/links/modem/port.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/system/background.hpp"

namespace softcard::modem {

/// A modem on its port. It outlasts its cards, and says "no SIM" while it has none.
class Modem {
 public:
  /// Throws Error.
  explicit Modem(const std::string& address);

  /// For Interpreter::notice(). It returns once the modem has looked.
  void notice(const std::vector<std::size_t>& messages);

  /// For a card that has become another.
  void restart();

  /// While it is held, the modem sends nothing to its card.
  std::unique_lock<std::mutex> pause() { return std::unique_lock(mutex_); }

  /// Keeps a card in the modem. It also keeps the card's slot, in which PC/SC clients see nothing.
  class Tray final : public Link {
   public:
    Tray(std::shared_ptr<Modem> modem, std::shared_ptr<Card> card, SlotSocket slot, OnLost on_lost);
    ~Tray() override;

   private:
    std::shared_ptr<Modem> modem_;
    std::shared_ptr<Card> card_;
    SlotSocket slot_;
    Background doorman_;
  };

 private:
  void serve(const Interruption& stop);

  /// Writes what the step gives. It needs the mutex.
  void speak(const std::function<std::string()>& step);

  std::mutex mutex_;
  std::unique_ptr<Port> port_;
  Interpreter interpreter_;
  Card* card_ = nullptr;
  Link::OnLost on_lost_;
  Background thread_{[this](const Interruption& stop) { serve(stop); }};
};

}  // namespace softcard::modem
