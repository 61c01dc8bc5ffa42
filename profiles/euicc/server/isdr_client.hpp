#pragma once

#include "card-core/bytes.hpp"
#include "softcard/card.hpp"

namespace softcard::euicc::server {

/// An LPA's end of ES10: a logical channel of its own, with the ISD-R selected on it (5.7.2).
/// Failures are thrown as Error.
class IsdrClient {
 public:
  /// The card must have power.
  explicit IsdrClient(Card& card);
  IsdrClient(const IsdrClient&) = delete;

  /// Sends a function or a segment as one chain of STORE DATA, and gives the answer's data.
  Bytes call(ByteView request);

  /// It is no destructor, since the card may throw.
  void close();

  /// Whether the card itself has thrown, as it does when it is pulled. It then takes no more.
  bool has_lost_card() const { return has_lost_card_; }

  bool is_card_mute() const { return is_card_mute_; }

 private:
  Bytes transmit(ByteView command);

  /// Gives the data and the status word.
  Bytes exchange(ByteView command);
  std::uint8_t interindustry_class() const;

  Card& card_;
  std::uint8_t channel_ = 0;
  bool has_lost_card_ = false;
  bool is_card_mute_ = false;
};

}  // namespace softcard::euicc::server
