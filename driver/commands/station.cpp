#include "driver/commands/station.hpp"

#include "driver/system/messages.hpp"

namespace softcard {

Station::Station(ReaderConfig reader, const StationOptions& options)
    : rack_(std::move(reader), {.instruments = options.instruments,
                                .watched = options.web,
                                .attend = [this](Descriptor control, std::shared_ptr<Bay> bay) {
                                  return control_.attend(std::move(control), std::move(bay));
                                }}) {
  if (options.web) site_.emplace(rack_, options.scripts);
}

void Station::open() {
  rack_.check_faults();
  if (!site_) return;
  site_->start();
  tell_user("the page is at " + site_->address());
}

}  // namespace softcard
