#include "driver/rack/bay.hpp"

#include "driver/rack/card_source.hpp"

namespace softcard {

Bay::Bay(CardId id, Arrival arrival, const Instruments& instruments, History& history)
    : id_(id),
      name_(std::move(arrival.name)),
      full_name_(softcard::full_name(name_)),
      on_gone_(std::move(arrival.on_gone)),
      stays_(arrival.stays),
      history_(history),
      card_(std::make_shared<SharedCard>(std::move(arrival.card),
                                         [this, &instruments](Exchange exchange) {
                                           exchange.slot = slot_;
                                           instruments.trace(exchange);
                                           history_.record(id_, std::move(exchange));
                                         })) {}

std::string Bay::reader_name() const {
  const std::lock_guard lock(naming_);
  return reader_name_;
}

void Bay::set_reader_name(std::string name) {
  const std::lock_guard lock(naming_);
  reader_name_ = std::move(name);
}

}  // namespace softcard
