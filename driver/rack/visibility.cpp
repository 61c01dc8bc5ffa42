#include "driver/rack/visibility.hpp"

#include <fmt/core.h>

#include "softcard/error.hpp"

namespace softcard {

using namespace std::chrono_literals;

// pcscd may still show the slot's last card. It has moved on once it powers this one.
bool await_visible(const SlotServer& server) {
  const Deadline deadline = Clock::now() + 30s;
  SlotWatch watch(server.slot());
  if (!watch.sees()) return server.is_taken_up();
  if (server.await_take_up(deadline)) {
    watch.refresh();
    if (watch.await_card(deadline) || !watch.sees()) return watch.sees();
  }
  throw Error(
      fmt::format("pcscd has not shown the card in slot {} for 30 seconds; see `softcard doctor`",
                  server.slot()));
}

Departure::Departure(const Link* link) {
  const auto* server = dynamic_cast<const SlotServer*>(link);
  if (server != nullptr && server->is_taken_up()) watch_.emplace(server->slot());
}

void Departure::await() {
  if (watch_) watch_->await_removal(Clock::now() + 10s);
}

}  // namespace softcard
