#include "driver/rack/rack.hpp"

#include <list>

#include "card-core/card_pulled.hpp"
#include "driver/links/modem/modem.hpp"
#include "driver/links/vpcd/card_side.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {
namespace {

bool has_lost_its_card(const Link* link) {
  const auto* server = dynamic_cast<const SlotServer*>(link);
  return server != nullptr && server->has_lost_its_card();
}

void check_suit(const std::vector<Fault>& faults, const Arrival& arrival) {
  for (const Fault& fault : faults) fault.check_suits(memory_of(arrival));
}

/// While it lasts, no fault makes the card wait.
class Hurry {
 public:
  explicit Hurry(SharedCard& card) : card_(card) { card_.set_hurry(true); }
  Hurry(const Hurry&) = delete;
  ~Hurry() { card_.set_hurry(false); }

 private:
  SharedCard& card_;
};

}  // namespace

Rack::Rack(ReaderConfig reader, Options options)
    : reader_(std::move(reader)),
      options_(std::move(options)),
      instruments_(options_.instruments) {}

Rack::~Rack() {
  end_delays();
  errands_.finish();
  std::list<Departure> departures;
  for (const BayPointer& bay : bays_) {
    departures.emplace_back(bay->link_.get());
    bay->attendant_.reset();
    bay->link_.reset();
  }
  for (Departure& departure : departures) departure.await();
}

std::vector<Rack::BayPointer> Rack::bays() const {
  const std::lock_guard lock(mutex_);
  return bays_;
}

Rack::BayPointer Rack::bay_of(unsigned slot) const {
  BayPointer found;
  for (const BayPointer& bay : bays()) {
    if (bay->slot() == slot && (!found || !found->is_in())) found = bay;
  }
  return found;
}

Rack::BayPointer Rack::insert(Arrival arrival, SlotSocket socket) {
  BayPointer bay = make_bay(std::move(arrival), socket.slot());
  const std::lock_guard lock(bay->moving_);
  add(bay);
  try {
    link(bay, std::move(socket));
  } catch (...) {
    if (bay->link_) unlink(*bay);
    remove(bay);
    throw;
  }
  return bay;
}

Rack::BayPointer Rack::insert(Arrival arrival, vpcd::Meeting reader, unsigned position) {
  BayPointer bay = make_bay(std::move(arrival), position);
  const std::lock_guard lock(bay->moving_);
  add(bay);
  bay->link_ = std::make_unique<vpcd::CardServer>(std::move(reader), bay->name_, bay->card_,
                                                  eject_when_lost(bay));
  bay->is_in_ = true;
  return bay;
}

void Rack::eject(const BayPointer& bay) {
  const std::lock_guard lock(bay->moving_);
  if (!take_out(bay, "")) throw Error(still_shown);
}

bool Rack::discard(const BayPointer& bay) {
  const std::lock_guard lock(bay->moving_);
  if (bay->is_gone_) return true;
  const bool is_seen_out = unlink(*bay);
  remove(bay);
  if (bay->on_gone_) bay->on_gone_("");
  return is_seen_out;
}

void Rack::reinsert(const BayPointer& bay) {
  const std::lock_guard lock(bay->moving_);
  if (bay->is_gone_) throw Error("the card is gone");
  if (has_lost_its_card(bay->link_.get())) unlink(*bay);
  if (bay->link_) return;
  bay->card().end_session();
  std::optional<SlotSocket> own = SlotSocket::claim(reader_, bay->slot_);
  link(bay, own ? std::move(*own) : claim_slot(reader_, std::nullopt));
}

void Rack::restore(const BayPointer& bay, const Memory& other) {
  if (bay->modem_ && !family_of(other).toolkit_class)
    throw UsageError("the card in a modem must be a SIM or a USIM");
  const std::lock_guard lock(bay->moving_);
  if (auto* server = dynamic_cast<SlotServer*>(bay->link_.get())) {
    const Hurry hurry(bay->card());
    if (server->swap([&] { bay->card().become(other); }))
      return bay->set_reader_name(await_visible(*server, options_.unseen));
    take_out(bay, "");
  }
  if (!bay->modem_ || !bay->link_) return bay->card().become(other);
  {
    const Hurry hurry(bay->card());
    const auto paused = bay->modem_->pause();
    bay->card().become(other);
  }
  bay->modem_->restart();
}

void Rack::talk(const BayPointer& bay, const std::function<void(Card&)>& dialogue) {
  if (!bay->is_in()) throw Error("The card is out. Insert it first.");
  try {
    const auto paused = bay->modem_ ? bay->modem_->pause() : std::unique_lock<std::mutex>();
    dialogue(bay->card().for_front_end());
  } catch (const CardPulled&) {
    eject(bay);
    throw;
  }
  bay->tell_modem();
}

void Rack::type(const BayPointer& bay, const std::vector<std::string>& entries) {
  if (bay->keypad() == nullptr)
    throw Error(
        "the reader has no PIN pad; give `run` --pinpad, or the system's reader the option "
        "pinpad=on");
  bay->keypad()->type(entries);
}

void Rack::check_faults(const std::vector<Arrival>& arrivals,
                        const std::vector<unsigned>& slots) const {
  instruments_.check_slots(slots);
  for (std::size_t i = 0; i < arrivals.size(); ++i)
    check_suit(instruments_.faults_for(slots[i]), arrivals[i]);
}

void Rack::end_delays() const {
  for (const BayPointer& bay : bays()) bay->card().end_delays();
}

Rack::BayPointer Rack::make_bay(Arrival arrival, unsigned slot) {
  constexpr std::size_t most = 1000;
  if (bays().size() >= most)
    throw Error("there are 1,000 cards already, which is the limit; discard some");
  arrival.stays = arrival.stays || options_.cards_stay;
  const std::vector<Fault> faults = instruments_.faults_for(slot);
  check_suit(faults, arrival);
  write_settings(arrival);
  auto bay = std::make_shared<Bay>(++last_id_, std::move(arrival), instruments_, history_);
  bay->slot_ = slot;
  if (reader_.pinpad) bay->keypad_ = std::make_shared<Keypad>();
  bay->card().add_faults(faults);
  return bay;
}

void Rack::add(const BayPointer& bay) {
  const std::lock_guard lock(mutex_);
  bays_.push_back(bay);
}

void Rack::link(const BayPointer& bay, SlotSocket socket) {
  bay->slot_ = socket.slot();
  bay->card().set_hurry(false);
  Descriptor control = socket.take_control();
  if (bay->modem_) {
    bay->link_ = std::make_unique<modem::Modem::Tray>(bay->modem_, bay->card_, std::move(socket),
                                                      eject_when_lost(bay));
  } else {
    auto server = std::make_unique<SlotServer>(std::move(socket), bay->card_, eject_when_lost(bay),
                                               bay->keypad_);
    bay->set_reader_name(await_visible(*server, options_.unseen));
    bay->link_ = std::move(server);
  }
  bay->is_in_ = true;
  if (options_.attend) bay->attendant_ = options_.attend(std::move(control), bay);
}

// A link cannot end itself, and by the time that the errand runs the card may have a new one.
Link::OnLost Rack::eject_when_lost(const BayPointer& bay) {
  return [this, bay, insertion = ++bay->insertions_](const std::string& reason) {
    errands_.start([this, bay, insertion, reason](const Interruption& /*stop*/) {
      const std::lock_guard lock(bay->moving_);
      if (bay->insertions_ == insertion) take_out(bay, reason);
    });
  };
}

bool Rack::take_out(const BayPointer& bay, const std::string& reason) {
  if (!bay->link_) return true;
  if (!bay->stays_ && has_lost_its_card(bay->link_.get())) bay->card().release();
  const bool is_seen_out = unlink(*bay);
  if (bay->stays_) {
    bay->card().end_session();
  } else {
    remove(bay);
    if (bay->on_gone_) bay->on_gone_(reason);
  }
  return is_seen_out;
}

void Rack::remove(const BayPointer& bay) {
  bay->card().release();
  bay->is_gone_ = true;
  const std::lock_guard lock(mutex_);
  std::erase(bays_, bay);
}

bool Rack::unlink(Bay& bay) {
  Departure departure(bay.link_.get());
  bay.card().set_hurry(true);
  bay.attendant_.reset();
  bay.link_.reset();
  const bool is_seen_out = departure.await();
  bay.is_in_ = false;
  return is_seen_out;
}

}  // namespace softcard
