// SIM traffic as SIMtrace, modems and our own traces record it.
#pragma once

#include "driver/script/step.hpp"

namespace softcard {

inline constexpr std::uint16_t gsmtap_port = 4729;

struct SimPacket {
  unsigned slot = 0;
  Steps steps;
  bool lacks_its_data = false;  // The card refused the header, so there is nothing to send again.
};

/// Nothing for a packet of another kind. Throws UsageError if it is masked.
std::optional<SimPacket> read_gsmtap(ByteView payload, const std::string& where);

}  // namespace softcard
