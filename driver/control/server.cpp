#include "driver/control/server.hpp"

#include <fmt/core.h>

#include "card-core/bytes.hpp"
#include "driver/control/protocol.hpp"
#include "driver/system/stream.hpp"

namespace softcard::control {

std::unique_ptr<Background> Server::attend(Descriptor listener, std::shared_ptr<Bay> bay) {
  const auto door = std::make_shared<Descriptor>(std::move(listener));
  return std::make_unique<Background>([this, callers = callers_, door,
                                       bay = std::move(bay)](const Interruption& stop) {
    while (stop.lets_happen(readable(*door))) {
      const auto caller = std::make_shared<Descriptor>(accept_from(*door));
      if (!*caller || !may_use_cards(caller->get())) continue;
      callers->start([this, caller, bay](const Interruption& end) { serve(*caller, bay, end); });
    }
  });
}

void Server::serve(const Descriptor& caller, const std::shared_ptr<Bay>& bay,
                   const Interruption& stop) {
  if (!stop.lets_happen(readable(caller), Clock::now() + std::chrono::seconds(1))) return;
  const Bytes request = receive_up_to(caller, 1, Clock::now());
  if (request != Bytes{status_request} && request != Bytes{eject_request}) return;
  if (request[0] == eject_request) rack_.eject(bay);
  send_all(caller, to_bytes(fmt::format("{} {}", ::getpid(), bay->full_name())));
}

}  // namespace softcard::control
