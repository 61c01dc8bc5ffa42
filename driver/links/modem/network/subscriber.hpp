#pragma once

#include "card-core/memory.hpp"
#include "profiles/uicc/card/credentials.hpp"

namespace softcard::modem {

/// What the network knows of a card.
struct Subscriber {
  /// On an eUICC, this changes with each switch and each download. It is empty without a profile.
  std::optional<Bytes> profile_mark;

  std::string imsi;
  std::string plmn = "00101";  // The network is the card's home, and has this MCC and MNC.
  std::uint64_t sqn = 0;       // This is the highest one that the card has seen.

  // One is missing if the card has an algorithm that softcard lacks.
  std::optional<uicc::Credentials> for_sim;
  std::optional<uicc::Credentials> for_usim;

  static Subscriber of(const Memory& card);
};

}  // namespace softcard::modem
