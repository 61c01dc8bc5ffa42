#include "driver/rack/shared_card.hpp"

#include <utility>

#include "driver/instruments/trace/traced_card.hpp"
#include "driver/rack/new_card.hpp"
#include "driver/rack/unlocking_card.hpp"
#include "profiles/applications/card/application_card.hpp"
#include "profiles/telecom/card/toolkit/proactive_queue.hpp"

namespace softcard {
namespace {

telecom::ProactiveQueue& queue_of(LocalCard& card) {
  telecom::ProactiveQueue* queue = telecom::proactive_queue_of(card);
  if (queue == nullptr) throw Error("the card has no toolkit");
  return *queue;
}

class NoCard final : public Card {
  Bytes reset() override { return {}; }
  void power_off() override {}
  Bytes transmit(ByteView /*command*/) override { return {}; }
};

}  // namespace

/// Holds the card for one command, also while the mutex is let go.
class SharedCard::CommandLock {
 public:
  explicit CommandLock(SharedCard& card) : card_(card), lock_(card.mutex_) {
    card_.changed_.wait(lock_, [this] { return !card_.has_command_; });
    card_.serving_->update_card();
    card_.has_command_ = true;
  }
  CommandLock(const CommandLock&) = delete;

  ~CommandLock() {
    card_.has_command_ = false;
    card_.changed_.notify_all();
  }

 private:
  SharedCard& card_;
  std::unique_lock<std::mutex> lock_;
};

SharedCard::SharedCard(std::shared_ptr<Card> card, ExchangeListener listener)
    : listener_(std::move(listener)), is_local_(as_local(card) != nullptr) {
  attach(std::move(card));
}

Bytes SharedCard::reset() {
  const CommandLock lock(*this);
  session_ = Session::reader;
  readers_protocol_.reset();
  return card_->reset();
}

// The card learns of it with each command, since a front end may reset it in between.
void SharedCard::select_protocol(Protocol protocol) {
  const std::lock_guard lock(mutex_);
  readers_protocol_ = protocol;
}

Bytes SharedCard::transmit(ByteView command) {
  const CommandLock lock(*this);
  if (readers_protocol_) card_->select_protocol(*readers_protocol_);
  return card_->transmit(command);
}

void SharedCard::power_off() {
  const CommandLock lock(*this);
  if (session_ == Session::front_end) return;
  session_ = Session::off;
  card_->power_off();
}

void SharedCard::end_session() {
  const CommandLock lock(*this);
  session_ = Session::off;
  card_->power_off();
}

SharedCard::Snapshot SharedCard::look() {
  const std::lock_guard lock(mutex_);
  Snapshot now{local().memory(), local().session(), local().save_session()};
  if (const auto* card = applications::as_application_card(local())) now.turns = card->turns();
  return now;
}

void SharedCard::change(const std::function<void(Memory&)>& edit) {
  const std::lock_guard lock(mutex_);
  Memory draft = local().memory();
  edit(draft);
  local().rewrite(draft);
  ++revision_;
}

void SharedCard::return_to(const Snapshot& earlier) {
  const std::lock_guard lock(mutex_);
  local().rewrite(earlier.memory);
  if (auto* card = applications::as_application_card(local())) card->return_to(earlier.turns);
  ++revision_;
}

void SharedCard::resume(const Snapshot& earlier) {
  const CommandLock lock(*this);
  if (session_ == Session::off) card_->reset();
  local().resume(earlier.whole_session, earlier.memory);
  session_ = Session::front_end;
}

void SharedCard::become(const Memory& other) {
  const Family& family = family_of(other);
  const CommandLock lock(*this);
  local().nvm().replace(other);
  ++revision_;
  faulty_->clear();
  card_->power_off();
  session_ = Session::off;
  attach(family.make_card(std::move(local().nvm())));
  // A client may send a command to the new card before the caller allows delays again.
  if (!is_ending_) serving_->allow_waits();
}

void SharedCard::offer_proactive(Bytes command) {
  constexpr std::size_t max_waiting = 100;
  const std::lock_guard lock(mutex_);
  telecom::ProactiveQueue& queue = queue_of(local());
  if (queue.commands.size() == max_waiting)
    throw Error("100 proactive commands are waiting for the terminal, which is the limit");
  if (queue.commands.empty()) queue.responses.clear();
  queue.commands.push_back(std::move(command));
  queue.was_used = true;
}

std::optional<Bytes> SharedCard::take_terminal_response(std::chrono::milliseconds patience,
                                                        bool to_the_last) {
  std::unique_lock lock(mutex_);
  const auto has_come = [&] {
    const telecom::ProactiveQueue& queue = queue_of(local());
    if (to_the_last && !queue.commands.empty()) return false;
    return !queue.responses.empty();
  };
  if (!changed_.wait_for(lock, patience, has_come)) return std::nullopt;
  std::deque<Bytes>& responses = queue_of(local()).responses;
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
  ++times_cleared_;
  changed_.notify_all();
}

std::vector<std::string> SharedCard::faults() {
  const std::lock_guard lock(mutex_);
  return faulty_->specs();
}

void SharedCard::serve(const Bytes& aid, std::chrono::milliseconds time_limit,
                       const std::function<Descriptor()>& connect) {
  const std::lock_guard lock(mutex_);
  local();  // It refuses a card that is gone, or in another program.
  serving_->serve(aid, time_limit, connect);
}

std::vector<Bytes> SharedCard::served_aids() {
  const std::lock_guard lock(mutex_);
  return serving_->aids();
}

void SharedCard::skip_delays() {
  const std::lock_guard lock(mutex_);
  skips_delays_ = true;
  serving_->interrupt();
  changed_.notify_all();
}

void SharedCard::allow_delays() {
  const std::lock_guard lock(mutex_);
  skips_delays_ = false;
  if (!is_ending_) serving_->allow_waits();
}

void SharedCard::end_delays() {
  const std::lock_guard lock(mutex_);
  is_ending_ = true;
  serving_->interrupt();
  changed_.notify_all();
}

void SharedCard::release() {
  const CommandLock lock(*this);
  serving_->stop_serving();
  attach(std::make_shared<NoCard>());
}

void SharedCard::attach(std::shared_ptr<Card> card) {
  local_ = as_local(card);
  if (local_ == nullptr) card = std::make_shared<UnlockingCard>(std::move(card), mutex_);
  serving_->set_card(std::move(card));
  auto faulty = std::make_shared<FaultyCard>(
      serving_, local_, [this](std::chrono::microseconds time) { pause(time); });
  faulty_ = faulty.get();
  card_ = std::make_shared<TracedCard>(std::move(faulty), local_, listener_);
}

LocalCard& SharedCard::local() const {
  if (local_ != nullptr) return *local_;
  if (is_local_) throw Error("the card is gone");
  throw Error("a vpcd card's memory is in another program, where softcard cannot reach it");
}

void SharedCard::pause(std::chrono::microseconds time) {
  changed_.wait_for(mutex_, time, [this, cleared_before = times_cleared_] {
    return skips_delays_ || is_ending_ || times_cleared_ != cleared_before;
  });
}

Bytes SharedCard::FrontSide::reset() {
  const CommandLock lock(shared_);
  shared_.session_ = Session::front_end;
  return shared_.card_->reset();
}

Bytes SharedCard::FrontSide::transmit(ByteView command) {
  const CommandLock lock(shared_);
  const bool was_off = shared_.session_ == Session::off;
  shared_.session_ = Session::front_end;
  if (was_off) shared_.card_->reset();
  return shared_.card_->transmit(command);
}

}  // namespace softcard
