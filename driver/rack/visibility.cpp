#include "driver/rack/visibility.hpp"

#include <fmt/format.h>

#include "softcard/error.hpp"

namespace softcard {

using namespace std::chrono_literals;

// pcscd may still show the slot's last card. It has moved on once it powers this one.
std::string await_visible(const SlotServer& server, Unseen unseen) {
  const Deadline deadline = Clock::now() + 30s;
  SlotWatch watch(server.reader(), server.slot());
  if (watch.sees() && server.await_take_up(deadline) && watch.await_card(deadline))
    return watch.reader_name();
  if (!watch.sees() && unseen == Unseen::is_fine) return watch.reader_name();
  if (!watch.sees())
    throw Error("no PC/SC client can see the card, because pcscd has ended or does not answer");
  if (server.has_lost_its_card()) throw Error("the card has left before any client could see it");
  throw Error(
      fmt::format("pcscd has not shown the card in slot {} for 30 seconds; see `softcard doctor`",
                  server.slot()));
}

Departure::Departure(const Link* link) {
  const auto* server = dynamic_cast<const SlotServer*>(link);
  if (server != nullptr && server->is_taken_up()) watch_.emplace(server->reader(), server->slot());
}

bool Departure::await() {
  return !watch_ || watch_->await_removal(Clock::now() + 10s) || !watch_->sees();
}

}  // namespace softcard
