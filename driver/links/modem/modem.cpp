#include "driver/links/modem/modem.hpp"

#include "driver/system/card_pulled.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/stream.hpp"

namespace softcard::modem {
namespace {

/// A client counts as silent after this time.
constexpr std::chrono::milliseconds silence_time{250};

/// While a client has so much to read, the modem takes no command and says nothing unasked.
constexpr std::size_t max_backlog = 1 << 20;

}  // namespace

Modem::Modem(const std::optional<std::string>& address, bool has_network)
    : port_(Port::open(address)),
      address_(port_->address()),
      network_(has_network ? std::make_unique<Network>() : nullptr),
      interpreter_(network_.get()) {
  const std::lock_guard lock(mutex_);
  await_client();
}

void Modem::insert(Card& card, OnCardLost on_lost) {
  const std::lock_guard lock(mutex_);
  card_ = &card;
  on_lost_ = std::move(on_lost);
  write_unasked([this] { return interpreter_.set_card(card_); });
}

void Modem::remove_card() {
  const std::lock_guard lock(mutex_);
  card_ = nullptr;
  on_lost_ = nullptr;
  write_unasked([this] { return interpreter_.set_card(nullptr); });
}

void Modem::restart() {
  const std::lock_guard lock(mutex_);
  write_unasked([this] { return interpreter_.set_card(nullptr); });
  write_unasked([this] { return interpreter_.set_card(card_); });
}

void Modem::notify_change(const std::vector<std::size_t>& new_message_records) {
  const std::lock_guard lock(mutex_);
  write_unasked([&] { return interpreter_.notify_change(new_message_records); });
}

void Modem::search_again() {
  if (!network_) return;
  const std::lock_guard lock(mutex_);
  write_unasked([this] { return interpreter_.search_again(); });
}

bool Modem::pass_on(const ShortMessage& message) {
  const std::lock_guard lock(mutex_);
  if (!port_ || client_has_left_ || port_->has_hung_up() || client_is_behind()) return false;
  std::optional<std::string> said;
  write_output_of([&] {
    said = interpreter_.pass_on(message);
    return said.value_or("");
  });
  return said.has_value();
}

void Modem::close() {
  io_.stop();
  const std::lock_guard lock(mutex_);
  port_.reset();
}

// Each command is a task of its own, so a flood lets other requests take the mutex in between.
void Modem::await_client() {
  input_is_paused_ = client_is_behind();
  if (input_is_paused_) return;
  if (has_work()) {
    io_.run_blocking([this] { serve_client(true); });
    return;
  }
  const Deadline deadline =
      interpreter_.awaits_silence() ? Clock::now() + silence_time : Deadline::max();
  io_.when(port_->event(), deadline, [this](bool has_input) {
    io_.run_blocking([this, has_input] { serve_client(has_input); });
  });
}

void Modem::serve_client(bool has_input) try {
  const std::lock_guard lock(mutex_);
  if (has_input) {
    take_input();
    std::string_view rest = input_;
    write_output_of([&] { return interpreter_.step(rest); });
    input_.erase(0, input_.size() - rest.size());
  } else {
    write_output_of([this] { return interpreter_.on_silence(); });
  }
  if (client_has_left_ && !has_work()) {
    client_has_left_ = false;
    interpreter_.hang_up();
  }
  await_client();
} catch (const std::exception& failure) {
  tell_user(std::string("the modem has stopped: ") + failure.what());
}

// All that a client has left behind is read at once, so that it does not mix with the next one's.
void Modem::take_input() {
  if (client_has_left_) return;
  const bool has_hung_up = port_->has_hung_up();
  while (has_hung_up || !has_work() || input_.size() < port_->read_ahead()) {
    const std::optional<std::string> text = port_->read();
    client_has_left_ = !text;
    if (!text || text->empty()) return;
    input_ += *text;
  }
}

// The port's own descriptor may be in a wait for input. Without another, only time can tell.
void Modem::await_room() {
  awaits_room_ = true;
  const auto line = std::make_shared<Descriptor>(port_->duplicate());
  const Deadline deadline = *line ? Deadline::max() : Clock::now() + silence_time;
  io_.when(writable(*line), deadline,
           [this, line](bool /*has_room*/) { io_.run_blocking([this] { serve_output(); }); });
}

void Modem::serve_output() {
  const std::lock_guard lock(mutex_);
  awaits_room_ = false;
  flush();
  if (input_is_paused_) await_client();
}

void Modem::write_output_of(const std::function<std::string()>& step) {
  try {
    output_ += step();
  } catch (const CardPulled& pulled) {
    interpreter_.abandon_line();
    output_ += "\r\nERROR\r\n" + interpreter_.set_card(nullptr);
    if (on_lost_) on_lost_(pulled.what());
  }
  flush();
}

void Modem::write_unasked(const std::function<std::string()>& step) {
  write_output_of([&] {
    const std::string text = step();
    return client_is_behind() ? "" : text;
  });
}

void Modem::flush() {
  if (client_has_left_) output_.clear();
  if (!port_ || output_.empty()) return;
  output_.erase(0, port_->write(output_));
  if (!output_.empty() && !awaits_room_) await_room();
}

bool Modem::client_is_behind() const {
  return output_.size() >= max_backlog;
}

}  // namespace softcard::modem
