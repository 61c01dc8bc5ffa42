#pragma once

#include "driver/rack/rack.hpp"

namespace softcard {

/// Keeps one vpcd card after another in a slot, each for as long as it is connected.
class Bridge {
 public:
  /// Without a slot, each card takes the first free one.
  Bridge(Rack& rack, vpcd::Meeting meeting, std::optional<unsigned> slot)
      : rack_(rack), meeting_(std::move(meeting)), slot_(slot) {}

 private:
  void serve(const Interruption& stop);
  void host(Descriptor peer, const Interruption& stop);

  Rack& rack_;
  vpcd::Meeting meeting_;
  std::optional<unsigned> slot_;
  Background thread_{[this](const Interruption& stop) { serve(stop); }};
};

/// Tells the user where the card is.
void announce(const Bay& bay);

}  // namespace softcard
