#include "driver/rack/bay.hpp"

#include "driver/links/modem/modem.hpp"
#include "driver/pcsc/slot_status.hpp"
#include "driver/rack/card_source.hpp"
#include "profiles/catalog/over_the_air.hpp"

namespace softcard {

Bay::Bay(CardId id, Arrival arrival, const Instruments& instruments, History& history)
    : id_(id),
      name_(std::move(arrival.name)),
      full_name_(softcard::full_name(name_) + (arrival.modem ? in_modem : "")),
      on_gone_(std::move(arrival.on_gone)),
      stays_(arrival.stays),
      history_(history),
      card_(std::make_shared<SharedCard>(std::move(arrival.card),
                                         [this, &instruments](Exchange exchange) {
                                           exchange.slot = slot_;
                                           instruments.trace(exchange);
                                           history_.record(id_, std::move(exchange));
                                         })),
      modem_(std::move(arrival.modem)) {}

void Bay::set(const Change& change, const Warn& warn) const {
  card_->change([&](Memory& memory) { memory = changed(std::move(memory), change, warn); });
  tell_modem();
}

void Bay::offer_proactive(Bytes command) const {
  toolkit_class_of(card_->look().memory);  // It refuses a card without a toolkit.
  card_->offer_proactive(std::move(command));
  tell_modem();
}

std::vector<std::size_t> Bay::deliver(const ShortMessage& message) const {
  std::vector<std::size_t> records;
  card_->change([&](Memory& memory) { records = softcard::deliver(memory, message); });
  tell_modem(records);
  return records;
}

void Bay::start_faults(const std::vector<std::string>& specs) const {
  std::vector<Fault> faults;
  for (const std::string& spec : specs) {
    if (faults.emplace_back(Fault::parse(spec, "fault")).slot)
      throw UsageError("in fault " + spec + ": the card is named already; leave out slot=");
  }
  card_->add_faults(faults);
}

void Bay::tell_modem(const std::vector<std::size_t>& new_messages) const {
  if (modem_ && is_in_) modem_->notice(new_messages);
}

std::string Bay::reader_name() const {
  const std::lock_guard lock(naming_);
  return reader_name_;
}

void Bay::set_reader_name(std::string name) {
  const std::lock_guard lock(naming_);
  reader_name_ = std::move(name);
}

}  // namespace softcard
