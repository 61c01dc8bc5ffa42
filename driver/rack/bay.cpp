#include "driver/rack/bay.hpp"

#include "driver/links/modem/modem.hpp"
#include "driver/pcsc/slot_status.hpp"
#include "driver/rack/card_source.hpp"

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

void Bay::announce(const std::vector<std::size_t>& messages) const {
  if (modem_ && is_in_) modem_->notice(messages);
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
