#include "driver/rack/rack.hpp"

#include "driver/pcsc/cable.hpp"
#include "driver/system/card_pulled.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_cards = 1000;

std::function<Memory()> memory_reader(SharedCard& card) {
  return [&card] { return card.look().memory; };
}

void check_faults_suit(const std::vector<Fault>& faults, const Memory* memory) {
  for (const Fault& fault : faults) fault.check_suits(memory);
}

/// An image keeps its settings only if its card has gone in.
void undo_settings(SharedCard& card, const Memory& before) try {
  card.change([&](Memory& memory) { memory = before; });
} catch (const Error& failure) {
  tell_user(failure.what());
}

/// While it lasts, no fault makes the card wait.
class SkipDelays {
 public:
  explicit SkipDelays(SharedCard& card) : card_(card) { card_.skip_delays(); }
  SkipDelays(const SkipDelays&) = delete;
  ~SkipDelays() { card_.allow_delays(); }

 private:
  SharedCard& card_;
};

}  // namespace

Rack::Rack(ReaderConfig reader, Options options)
    : reader_(std::move(reader)),
      options_(std::move(options)),
      instruments_(options_.instruments) {}

// All cards go out before the first wait, so that the waits overlap.
Rack::~Rack() {
  end_delays();
  io_.stop();
  for (const BayPointer& bay : bays_) {
    bay->control_acceptor_.reset();
    bay->link_->detach();
  }
  for (const BayPointer& bay : bays_) bay->link_->await_removal();
}

std::vector<Rack::BayPointer> Rack::bays() const {
  const std::lock_guard lock(mutex_);
  return bays_;
}

Rack::BayPointer Rack::bay_of(unsigned slot) const {
  BayPointer newest;
  for (const BayPointer& bay : bays()) {
    if (bay->slot() != slot) continue;
    if (bay->is_in()) return bay;
    newest = bay;
  }
  return newest;
}

Rack::BayPointer Rack::insert(NewCard new_card, std::unique_ptr<Link> link) {
  const std::optional<Memory> before = memory_before_settings(new_card);
  BayPointer bay = make_bay(std::move(new_card), std::move(link));
  const std::lock_guard lock(bay->mutex_);
  add(bay);
  try {
    attach(bay);
  } catch (...) {
    if (bay->link_->is_attached()) detach(*bay);
    if (before) undo_settings(bay->card(), *before);
    remove(bay);
    throw;
  }
  return bay;
}

Rack::BayPointer Rack::insert(NewCard new_card, SlotSocket socket) {
  return insert(std::move(new_card), std::make_unique<PcscLink>(std::move(socket), options_.pcscd));
}

void Rack::eject(const BayPointer& bay) {
  const std::lock_guard lock(bay->mutex_);
  bay->link_->check_can_show_removal();
  if (!take_out(bay)) throw Error(still_shown);
}

bool Rack::discard(const BayPointer& bay) {
  const std::lock_guard lock(bay->mutex_);
  if (bay->is_gone_) return true;
  const bool is_seen_out = detach(*bay);
  remove(bay);
  if (bay->on_gone_) bay->on_gone_("");
  return is_seen_out;
}

void Rack::reinsert(const BayPointer& bay) {
  const std::lock_guard lock(bay->mutex_);
  if (bay->is_gone_) throw Error("the card is gone");
  if (bay->link_->has_lost_its_card()) detach(*bay);
  if (bay->link_->is_attached()) return;
  bay->card().end_session();
  attach(bay);
}

void Rack::restore(const BayPointer& bay, const Memory& other) {
  Link& link = *bay->link_;
  link.check_takes(other);
  const auto replace = [&] {
    bay->card().become(other);
    link.prepare_for(memory_reader(bay->card()));
  };
  const std::lock_guard lock(bay->mutex_);
  if (link.is_attached()) {
    link.check_can_show_removal();
    const SkipDelays skip_delays(bay->card());
    if (link.replace_card(replace)) return;
    take_out(bay);
  }
  replace();
}

void Rack::unplug() {
  const std::lock_guard plugging(plugging_mutex_);
  unplug_reader(reader_);
  // Nobody waits for a slow card's answer any more, and it must be ready for the next reader.
  for (const BayPointer& bay : bays()) {
    const std::lock_guard lock(bay->mutex_);
    const auto* link = dynamic_cast<const PcscLink*>(bay->link_.get());
    if (link == nullptr || !link->is_attached()) continue;
    const SkipDelays skip_delays(bay->card());
    link->await_hang_up();
  }
}

void Rack::plug() {
  const std::lock_guard plugging(plugging_mutex_);
  plug_reader(reader_);
}

void Rack::talk(const BayPointer& bay, const std::function<void(Card&)>& dialogue) {
  if (!bay->is_in()) throw Error("The card is out. Insert it first.");
  try {
    const auto paused = bay->link_->pause();
    dialogue(bay->card().for_front_end());
  } catch (const CardPulled&) {
    const std::lock_guard lock(bay->mutex_);
    take_out(bay);
    throw;
  }
  bay->notify_change();
}

void Rack::type(const BayPointer& bay, const std::vector<std::string>& entries) {
  if (bay->keypad() == nullptr)
    throw Error(
        "the reader has no PIN pad; give `run` --pinpad, or the system's reader the option "
        "pinpad=on");
  bay->keypad()->type(entries);
}

void Rack::check_faults(const std::vector<const Memory*>& memories,
                        const std::vector<unsigned>& slots) const {
  instruments_.check_slots(slots);
  for (std::size_t i = 0; i < memories.size(); ++i)
    check_faults_suit(instruments_.faults_for(slots[i]), memories[i]);
}

void Rack::end_delays() const {
  for (const BayPointer& bay : bays()) bay->card().end_delays();
}

Rack::BayPointer Rack::make_bay(NewCard new_card, std::unique_ptr<Link> link) {
  if (bays().size() >= max_cards)
    throw Error("there are 1,000 cards already, which is the limit; discard some");
  if (options_.cards_stay) new_card.stays = true;
  const std::vector<Fault> faults = instruments_.faults_for(link->slot());
  check_faults_suit(faults, memory_of(new_card));
  write_settings(new_card);
  auto bay = std::make_shared<Bay>(++last_id_, std::move(new_card), std::move(link), instruments_,
                                   history_);
  bay->card().add_faults(faults);
  return bay;
}

void Rack::add(const BayPointer& bay) {
  const std::lock_guard lock(mutex_);
  bays_.push_back(bay);
}

void Rack::remove(const BayPointer& bay) {
  bay->card().release();
  bay->is_gone_ = true;
  const std::lock_guard lock(mutex_);
  std::erase(bays_, bay);
}

void Rack::attach(const BayPointer& bay) {
  bay->card().allow_delays();
  bay->link_->prepare_for(memory_reader(bay->card()));
  bay->link_->attach(bay->card_, take_out_when_lost(bay));
  bay->is_in_ = true;
  Descriptor listener = bay->link_->take_control_socket();
  if (listener && options_.serve_control)
    bay->control_acceptor_ = options_.serve_control(std::move(listener), bay);
}

// A link cannot detach itself, and by the time that the task runs the card may be in again.
OnCardLost Rack::take_out_when_lost(const BayPointer& bay) {
  const std::size_t insertion = ++bay->insertions_;
  return [this, weak_bay = std::weak_ptr(bay), insertion](const std::string& reason) {
    io_.run_blocking([this, weak_bay, insertion, reason] {
      const BayPointer lost = weak_bay.lock();
      if (!lost) return;
      const std::lock_guard lock(lost->mutex_);
      if (lost->insertions_ == insertion) take_out(lost, reason);
    });
  };
}

bool Rack::take_out(const BayPointer& bay, const std::string& reason) {
  if (!bay->link_->is_attached()) return true;
  // A client that learns of the loss may want the image at once.
  if (!bay->stays_ && bay->link_->has_lost_its_card()) bay->card().release();
  const bool is_seen_out = detach(*bay);
  if (bay->stays_) {
    bay->card().end_session();
  } else {
    remove(bay);
    if (bay->on_gone_) bay->on_gone_(reason);
  }
  return is_seen_out;
}

bool Rack::detach(Bay& bay) {
  bay.card().skip_delays();
  bay.control_acceptor_.reset();
  bay.link_->detach();
  const bool is_seen_out = bay.link_->await_removal();
  bay.is_in_ = false;
  return is_seen_out;
}

}  // namespace softcard
