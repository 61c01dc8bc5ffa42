// The instances of remote file management that a profile package has installed (TS 102 226 8.2.1).
#pragma once

#include "profiles/telecom/card/card_rules.hpp"

namespace softcard::telecom::ota {

inline constexpr std::size_t instance_tar_size = 3;

struct Instance {
  Bytes aid;
  std::vector<std::uint32_t> tars;
  std::optional<std::uint8_t> minimum;  // It holds beside the card's.
  RemoteAccess access;
};

/// Gives nothing for a card that answers to all the TARs of TS 101 220 instead.
std::optional<std::vector<Instance>> instances_of(const Memory& memory);

void store_instances(Memory& memory, const std::vector<Instance>& instances);

}  // namespace softcard::telecom::ota
