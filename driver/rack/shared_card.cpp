#include "driver/rack/shared_card.hpp"

#include <utility>

#include "driver/instruments/trace/traced_card.hpp"

namespace softcard {
namespace {

class NoCard final : public Card {
  Bytes reset() override { return {}; }
  void power_off() override {}
  Bytes transmit(ByteView /*command*/) override { return {}; }
};

}  // namespace

/// The time of one command.
class SharedCard::Turn {
 public:
  explicit Turn(SharedCard& card) : card_(card), lock_(card.mutex_) {
    card_.changed_.wait(lock_, [this] { return !card_.has_command_; });
    card_.has_command_ = true;
  }
  Turn(const Turn&) = delete;

  ~Turn() {
    card_.has_command_ = false;
    card_.changed_.notify_all();
  }

 private:
  SharedCard& card_;
  std::unique_lock<std::mutex> lock_;
};

SharedCard::SharedCard(std::shared_ptr<Card> card, ExchangeListener listener)
    : listener_(std::move(listener)), is_local_(dynamic_cast<LocalCard*>(card.get()) != nullptr) {
  attach(std::move(card));
}

Bytes SharedCard::reset() {
  const Turn turn(*this);
  session_ = Session::reader;
  return card_->reset();
}

Bytes SharedCard::transmit(ByteView command) {
  const Turn turn(*this);
  return card_->transmit(command);
}

void SharedCard::power_off() {
  const Turn turn(*this);
  if (session_ == Session::front_end) return;
  session_ = Session::off;
  card_->power_off();
}

void SharedCard::end_session() {
  const Turn turn(*this);
  session_ = Session::off;
  card_->power_off();
}

SharedCard::Snapshot SharedCard::look() {
  const std::lock_guard lock(mutex_);
  return {local().memory(), local().session(), local().save_session()};
}

void SharedCard::change(const std::function<void(Memory&)>& edit) {
  const std::lock_guard lock(mutex_);
  Memory draft = local().memory();
  edit(draft);
  local().rewrite(draft);
  ++revision_;
}

void SharedCard::resume(const Snapshot& earlier) {
  const Turn turn(*this);
  if (session_ == Session::off) card_->reset();
  local().resume(earlier.whole_session, earlier.memory);
  session_ = Session::front_end;
}

void SharedCard::become(const Memory& other) {
  const Family& family = family_of(other);
  const Turn turn(*this);
  local().nvm().rewrite(other);
  ++revision_;
  faulty_->clear();
  card_->power_off();
  session_ = Session::off;
  attach(family.make_card(std::move(local().nvm())));
}

void SharedCard::offer_proactive(Bytes command) {
  constexpr std::size_t most = 100;
  const std::lock_guard lock(mutex_);
  Mailbox& mailbox = local().mailbox();
  if (mailbox.commands.size() == most)
    throw Error("100 proactive commands are waiting for the terminal, which is the limit");
  if (mailbox.commands.empty()) mailbox.responses.clear();
  mailbox.commands.push_back(std::move(command));
  mailbox.was_used = true;
}

std::optional<Bytes> SharedCard::take_terminal_response(std::chrono::milliseconds patience,
                                                        bool to_the_last) {
  std::unique_lock lock(mutex_);
  const auto has_come = [&] {
    return !local().mailbox().responses.empty() &&
           (!to_the_last || local().mailbox().commands.empty());
  };
  if (!changed_.wait_for(lock, patience, has_come)) return std::nullopt;
  std::deque<Bytes>& responses = local().mailbox().responses;
  if (to_the_last) responses.erase(responses.begin(), responses.end() - 1);
  Bytes response = std::move(responses.front());
  responses.pop_front();
  return response;
}

void SharedCard::add_faults(const std::vector<Fault>& faults) {
  const std::lock_guard lock(mutex_);
  faulty_->add(faults);
}

void SharedCard::clear_faults() {
  const std::lock_guard lock(mutex_);
  faulty_->clear();
  ++clearings_;
  changed_.notify_all();
}

std::vector<std::string> SharedCard::faults() {
  const std::lock_guard lock(mutex_);
  return faulty_->specs();
}

void SharedCard::set_hurry(bool hurry) {
  const std::lock_guard lock(mutex_);
  hurries_ = hurry;
  changed_.notify_all();
}

void SharedCard::end_delays() {
  const std::lock_guard lock(mutex_);
  is_ending_ = true;
  changed_.notify_all();
}

void SharedCard::release() {
  const Turn turn(*this);
  attach(std::make_shared<NoCard>());
}

void SharedCard::attach(std::shared_ptr<Card> card) {
  local_ = dynamic_cast<LocalCard*>(card.get());
  auto faulty = std::make_shared<FaultyCard>(
      std::move(card), local_, [this](std::chrono::microseconds time) { pause(time); });
  faulty_ = faulty.get();
  card_ = std::make_shared<TracedCard>(std::move(faulty), local_, listener_);
}

LocalCard& SharedCard::local() const {
  if (local_ != nullptr) return *local_;
  throw Error(is_local_
                  ? "the card is gone"
                  : "a vpcd card's memory is in another program, where softcard cannot reach it");
}

void SharedCard::pause(std::chrono::microseconds time) {
  changed_.wait_for(mutex_, time, [this, clearings = clearings_] {
    return hurries_ || is_ending_ || clearings_ != clearings;
  });
}

Bytes SharedCard::FrontSide::reset() {
  const Turn turn(shared_);
  shared_.session_ = Session::front_end;
  return shared_.card_->reset();
}

Bytes SharedCard::FrontSide::transmit(ByteView command) {
  const Turn turn(shared_);
  if (std::exchange(shared_.session_, Session::front_end) == Session::off) shared_.card_->reset();
  return shared_.card_->transmit(command);
}

}  // namespace softcard
