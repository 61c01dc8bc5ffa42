#include "driver/rack/bridge.hpp"

#include <fmt/format.h>

#include "driver/system/messages.hpp"

namespace softcard {

Bridge::Bridge(Rack& rack, std::shared_ptr<vpcd::Meeting> meeting, std::optional<unsigned> slot)
    : rack_(rack), meeting_(std::move(meeting)), slot_(slot) {
  thread_.emplace([this](const Interruption& stop) {
    while (const std::optional<Guest> guest = next_guest(stop)) {
      tell_where(*guest->bay);
      host(*guest, stop);
      tell_user("the vpcd card is out");
    }
  });
}

Bridge::Bridge(Rack& rack, Arrival first, SlotSocket socket, Then then)
    : rack_(rack), meeting_(first.origin), slot_(socket.slot()), name_(first.name) {
  std::optional<Guest> guest = admit(std::move(first), std::move(socket));
  first_bay_ = guest->bay;
  thread_.emplace([this, then, guest = std::move(guest)](const Interruption& stop) mutable {
    while (guest && host(*guest, stop) && then == Then::await_next) {
      guest.reset();
      guest = next_guest(stop);
    }
    guest.reset();
    meeting_.reset();
  });
}

Bridge::Guest Bridge::admit(Arrival arrival, SlotSocket socket) {
  Guest guest{std::dynamic_pointer_cast<vpcd::RemoteCard>(arrival.card),
              std::make_shared<Interruption>()};
  arrival.on_gone = [gone = guest.gone,
                     also = std::move(arrival.on_gone)](const std::string& reason) {
    gone->raise();
    if (also) also(reason);
  };
  guest.bay = rack_.insert(std::move(arrival), std::move(socket));
  return guest;
}

std::optional<Bridge::Guest> Bridge::next_guest(const Interruption& stop) {
  while (Descriptor peer = meeting_->next_peer(stop)) {
    try {
      auto card = std::make_shared<vpcd::RemoteCard>(std::move(peer), rack_.reader().timeout);
      return admit({name_, std::move(card)}, claim_slot(rack_.reader(), slot_));
    } catch (const std::exception& failure) {
      tell_user(failure.what());
    }
  }
  return std::nullopt;
}

bool Bridge::host(const Guest& guest, const Interruption& stop) {
  std::array watched{guest.card->hung_up(), stop.readable(), guest.gone->readable()};
  poll_until(watched, Deadline::max());
  rack_.discard(guest.bay);
  return watched[0].revents != 0;
}

void tell_where(const Bay& bay) {
  if (bay.is_in_modem())
    return tell_user(fmt::format("{} is in the modem, as slot {}", bay.name(), bay.slot()));
  tell_user(
      fmt::format("{} is in slot {}, the reader '{}'", bay.name(), bay.slot(), bay.reader_name()));
}

}  // namespace softcard
