#pragma once

#include "driver/links/vpcd/remote_card.hpp"
#include "driver/rack/rack.hpp"

namespace softcard {

/// Keeps a vpcd card in a slot for as long as it is connected.
class Bridge {
 public:
  /// What happens when a card hangs up.
  enum class Then { end, await_next };

  /// For one card after another, of which it tells the user. Without a slot, each takes the first
  /// free one.
  Bridge(Rack& rack, std::shared_ptr<vpcd::Meeting> meeting, std::optional<unsigned> slot);

  /// For a card that has come already. It is in when this returns, and `eject` ends the bridge.
  Bridge(Rack& rack, Arrival first, SlotSocket socket, Then then);

  const Rack::BayPointer& first_bay() const { return first_bay_; }

 private:
  struct Guest {
    std::shared_ptr<vpcd::RemoteCard> card;
    std::shared_ptr<Interruption> gone;
    Rack::BayPointer bay;
  };

  Guest admit(Arrival arrival, SlotSocket socket);
  std::optional<Guest> next_guest(const Interruption& stop);

  /// Returns once the guest is out, and tells whether it had hung up.
  bool host(const Guest& guest, const Interruption& stop);

  Rack& rack_;
  std::shared_ptr<vpcd::Meeting> meeting_;
  std::optional<unsigned> slot_;
  std::string name_ = "a vpcd card";
  Rack::BayPointer first_bay_;
  std::optional<Background> thread_;
};

/// Tells the user where a card is.
void tell_where(const Bay& bay);

}  // namespace softcard
