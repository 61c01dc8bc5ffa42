#pragma once

#include <list>

#include "driver/commands/commands.hpp"
#include "driver/control/server.hpp"
#include "driver/rack/bridge.hpp"
#include "driver/web/site.hpp"

namespace softcard {

/// A rack, with the front ends that go with it.
class Station {
 public:
  /// It starts no thread before its first card. Throws Error for wrong options.
  Station(ReaderConfig reader, const StationOptions& options, Unseen unseen = Unseen::is_fine);
  Station(const Station&) = delete;
  ~Station() { rack_.end_delays(); }

  Rack& rack() { return rack_; }

  /// Empty if there is no page.
  std::string page_address() const { return site_ ? site_->address() : ""; }

  /// For any kind of card. `then` is for a vpcd card that hangs up.
  Rack::BayPointer insert(Arrival arrival, SlotSocket socket, Bridge::Then then);

  /// Takes requests at this path for as long as the station lasts, with or without cards.
  void listen_at(const std::string& path) { control_.listen_at(path); }

  /// Once all cards are in: opens the page.
  void open();

 private:
  std::optional<std::string> modem_address_;  // Until the first card has come.
  std::shared_ptr<modem::Modem> modem_;       // It keeps its port when that card has gone.
  Rack rack_;
  control::Server control_{rack_};
  std::optional<web::Site> site_;
  std::list<Bridge> bridges_;
};

}  // namespace softcard
