#include "driver/commands/station.hpp"

#include "driver/system/messages.hpp"

namespace softcard {

Station::Station(ReaderConfig reader, const StationOptions& options, Unseen unseen)
    : rack_(std::move(reader), {.instruments = options.instruments,
                                .cards_stay = options.web,
                                .unseen = unseen,
                                .attend = [this](Descriptor control, std::shared_ptr<Bay> bay) {
                                  return control_.attend(std::move(control), std::move(bay));
                                }}) {
  if (options.web) site_.emplace(rack_, options.scripts);
}

Rack::BayPointer Station::insert(Arrival arrival, SlotSocket socket, Bridge::Then then) {
  if (!arrival.origin) return rack_.insert(std::move(arrival), std::move(socket));
  return bridges_.emplace_back(rack_, std::move(arrival), std::move(socket), then).first_bay();
}

void Station::open() {
  if (!site_) return;
  site_->start();
  tell_user("the page is at " + site_->address());
}

}  // namespace softcard
