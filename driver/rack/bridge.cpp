#include "driver/rack/bridge.hpp"

#include <fmt/core.h>

#include "driver/links/vpcd/remote_card.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/system/messages.hpp"

namespace softcard {

void Bridge::serve(const Interruption& stop) {
  while (Descriptor peer = meeting_.next_peer(stop)) {
    try {
      host(std::move(peer), stop);
    } catch (const std::exception& failure) {
      tell_user(failure.what());
    }
  }
}

void Bridge::host(Descriptor peer, const Interruption& stop) {
  const auto card = std::make_shared<vpcd::RemoteCard>(std::move(peer));
  const auto gone = std::make_shared<Interruption>();
  const std::shared_ptr<Bay> bay =
      rack_.insert({"a vpcd card", card, [gone](const std::string&) { gone->raise(); }},
                   claim_slot(rack_.reader(), slot_));
  announce(*bay);
  std::array watched{stop.readable(), gone->readable(), card->hung_up()};
  poll_until(watched, Deadline::max());
  rack_.eject(bay);
  tell_user("the vpcd card is out");
}

void announce(const Bay& bay) {
  tell_user(fmt::format("{} is in slot {}, the reader '{}'", bay.name(), bay.slot(),
                        reader_name(bay.slot())));
}

}  // namespace softcard
