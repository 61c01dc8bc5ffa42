#include "driver/rack/rack.hpp"

#include "card-core/card_pulled.hpp"
#include "driver/links/slots/slot_server.hpp"
#include "driver/links/vpcd/card_side.hpp"

namespace softcard {

Rack::Rack(ReaderConfig reader, Options options)
    : reader_(std::move(reader)),
      options_(std::move(options)),
      instruments_(options_.instruments) {}

Rack::~Rack() {
  end_delays();
  errands_.finish();
  for (const std::shared_ptr<Bay>& bay : bays_) unlink(*bay);
}

std::vector<std::shared_ptr<Bay>> Rack::bays() const {
  const std::lock_guard lock(mutex_);
  return bays_;
}

std::shared_ptr<Bay> Rack::insert(Arrival arrival, SlotSocket socket) {
  std::shared_ptr<Bay> bay = make_bay(std::move(arrival), socket.slot());
  const std::lock_guard lock(bay->moving_);
  add(bay);
  link(bay, std::move(socket));
  return bay;
}

std::shared_ptr<Bay> Rack::insert(Arrival arrival, vpcd::Meeting reader, unsigned position) {
  std::shared_ptr<Bay> bay = make_bay(std::move(arrival), position);
  const std::lock_guard lock(bay->moving_);
  add(bay);
  bay->link_ = std::make_unique<vpcd::CardServer>(std::move(reader), bay->name_, bay->card_,
                                                  eject_when_lost(bay));
  bay->is_in_ = true;
  return bay;
}

void Rack::eject(const std::shared_ptr<Bay>& bay) {
  const std::lock_guard lock(bay->moving_);
  take_out(bay, "");
}

void Rack::reinsert(const std::shared_ptr<Bay>& bay) {
  const std::lock_guard lock(bay->moving_);
  if (!bay->link_) link(bay, claim_slot(reader_, bay->slot_));
}

void Rack::talk(const std::shared_ptr<Bay>& bay, const std::function<void(Card&)>& dialogue) {
  if (!bay->is_in()) throw Error("The card is out. Insert it first.");
  try {
    dialogue(bay->card().for_front_end());
  } catch (const CardPulled&) {
    eject(bay);
    throw;
  }
}

void Rack::check_faults() const {
  std::vector<unsigned> slots;
  for (const std::shared_ptr<Bay>& bay : bays()) slots.push_back(bay->slot());
  instruments_.check_slots(slots);
}

std::shared_ptr<Bay> Rack::make_bay(Arrival arrival, unsigned slot) {
  auto* local = dynamic_cast<LocalCard*>(arrival.card.get());
  ExchangeListener record;
  if (options_.watched) record = [this](const Exchange& exchange) { history_.record(exchange); };
  auto card = std::make_shared<SharedCard>(
      instruments_.attach(std::move(arrival.card), slot, record), local);
  return std::make_shared<Bay>(std::move(arrival), std::move(card), slot);
}

void Rack::add(const std::shared_ptr<Bay>& bay) {
  const std::lock_guard lock(mutex_);
  bays_.push_back(bay);
}

void Rack::link(const std::shared_ptr<Bay>& bay, SlotSocket socket) {
  Descriptor control = socket.take_control();
  bay->link_ = std::make_unique<SlotServer>(std::move(socket), bay->card_, eject_when_lost(bay));
  if (options_.attend) bay->attendant_ = options_.attend(std::move(control), bay);
  bay->is_in_ = true;
}

// A link cannot end itself, and by the time that the errand runs the card may have a new one.
Link::OnLost Rack::eject_when_lost(const std::shared_ptr<Bay>& bay) {
  return [this, bay, insertion = ++bay->insertions_](const std::string& reason) {
    errands_.start([this, bay, insertion, reason](const Interruption& /*stop*/) {
      const std::lock_guard lock(bay->moving_);
      if (bay->insertions_ == insertion) take_out(bay, reason);
    });
  };
}

void Rack::take_out(const std::shared_ptr<Bay>& bay, const std::string& reason) {
  if (!bay->link_) return;
  unlink(*bay);
  if (options_.watched) return bay->card().end_session();
  bay->card().release();
  {
    const std::lock_guard lock(mutex_);
    std::erase(bays_, bay);
  }
  if (bay->on_gone_) bay->on_gone_(reason);
}

void Rack::unlink(Bay& bay) {
  bay.attendant_.reset();
  bay.link_.reset();
  bay.is_in_ = false;
}

}  // namespace softcard
