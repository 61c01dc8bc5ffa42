#include "driver/commands/station.hpp"

#include "driver/links/modem/modem.hpp"
#include "driver/system/messages.hpp"

namespace softcard {

Station::Station(ReaderConfig reader, const StationOptions& options, Unseen unseen)
    : modem_address_(options.modem),
      rack_(std::move(reader), {.instruments = options.instruments,
                                .cards_stay = options.web,
                                .unseen = unseen,
                                .attend = [this](Descriptor control, std::shared_ptr<Bay> bay) {
                                  return control_.attend(std::move(control), std::move(bay));
                                }}) {
  if (options.web) site_.emplace(rack_, options.scripts, options.clients);
}

Rack::BayPointer Station::insert(Arrival arrival, SlotSocket socket, Bridge::Then then) {
  if (const auto address = std::exchange(modem_address_, std::nullopt)) {
    const Memory* memory = memory_of(arrival);
    if (memory == nullptr || !family_of(*memory).toolkit_class)
      throw UsageError("--modem: the first card must be a SIM or a USIM");
    arrival.modem = modem_ = std::make_shared<modem::Modem>(*address);
  }
  if (!arrival.origin) return rack_.insert(std::move(arrival), std::move(socket));
  return bridges_.emplace_back(rack_, std::move(arrival), std::move(socket), then).first_bay();
}

void Station::open() {
  if (!site_) return;
  site_->start();
  tell_user("the page is at " + site_->address());
}

}  // namespace softcard
