#pragma once

#include "driver/commands/commands.hpp"
#include "driver/control/server.hpp"
#include "driver/web/site.hpp"

namespace softcard {

/// A rack, with the front ends that go with it.
class Station {
 public:
  /// It starts no thread before its first card. Throws Error for wrong options.
  Station(ReaderConfig reader, const StationOptions& options);
  Station(const Station&) = delete;
  ~Station() { rack_.end_delays(); }

  Rack& rack() { return rack_; }

  /// Empty if there is no page.
  std::string page_address() const { return site_ ? site_->address() : ""; }

  /// Once all cards are in: checks the faults, and opens the page.
  void open();

 private:
  Rack rack_;
  control::Server control_{rack_};
  std::optional<web::Site> site_;
};

}  // namespace softcard
