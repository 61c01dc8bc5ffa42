#include "driver/links/modem/modem.hpp"

#include "card-core/card_pulled.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/stream.hpp"

namespace softcard::modem {

Modem::Modem(const std::string& address) : port_(Port::open(address)) {}

void Modem::notice(const std::vector<std::size_t>& messages) {
  const std::lock_guard lock(mutex_);
  speak([&] { return interpreter_.notice(messages); });
}

void Modem::restart() {
  const std::lock_guard lock(mutex_);
  speak([this] { return interpreter_.set_card(nullptr); });
  speak([this] { return interpreter_.set_card(card_); });
}

void Modem::serve(const Interruption& stop) try {
  constexpr std::chrono::milliseconds moment{250};
  for (Deadline silence = Deadline::max(); !stop.raised();) {
    const bool has_event = stop.lets_happen(port_->event(), silence);
    const std::lock_guard lock(mutex_);
    if (!has_event) {
      speak([this] { return interpreter_.break_silence(); });
    } else if (const std::optional<std::string> input = port_->read()) {
      speak([&] { return interpreter_.feed(*input); });
    } else {
      interpreter_.hang_up();
    }
    silence = interpreter_.awaits_silence() ? Clock::now() + moment : Deadline::max();
  }
} catch (const std::exception& failure) {
  tell_user(std::string("the modem has stopped: ") + failure.what());
}

void Modem::speak(const std::function<std::string()>& step) {
  try {
    port_->write(step());
  } catch (const CardPulled& pulled) {
    port_->write("\r\nERROR\r\n" + interpreter_.set_card(nullptr));
    if (on_lost_) on_lost_(pulled.what());
  }
}

// Whoever asks whether the slot is taken connects to it, and so does a handler.
Modem::Tray::Tray(std::shared_ptr<Modem> modem, std::shared_ptr<Card> card, SlotSocket slot,
                  OnLost on_lost)
    : modem_(std::move(modem)),
      card_(std::move(card)),
      slot_(std::move(slot)),
      doorman_([this](const Interruption& stop) {
        while (stop.lets_happen(readable(slot_.listener()))) accept_from(slot_.listener());
      }) {
  const std::lock_guard lock(modem_->mutex_);
  modem_->on_lost_ = std::move(on_lost);
  modem_->speak([this] { return modem_->interpreter_.set_card(modem_->card_ = card_.get()); });
}

Modem::Tray::~Tray() {
  const std::lock_guard lock(modem_->mutex_);
  modem_->on_lost_ = nullptr;
  modem_->speak([this] { return modem_->interpreter_.set_card(modem_->card_ = nullptr); });
}

}  // namespace softcard::modem
