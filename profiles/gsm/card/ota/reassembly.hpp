// Packets in short messages (TS 23.048 clause 6).
#pragma once

#include <map>
#include <optional>

#include "profiles/gsm/card/codings/sms.hpp"
#include "profiles/gsm/card/ota/packet.hpp"

namespace softcard::gsm::ota {

/// An SMS-DELIVER that a terminal has passed to the card.
struct Delivery {
  Bytes sender;  // With its length.
  bool starts_a_packet = false;
  Sms::Part part;
  Bytes data;

  /// Nothing unless it is well-formed.
  static std::optional<Delivery> parse(ByteView tpdu);
  static std::optional<Delivery> in_envelope(ByteView envelope);

  /// Of a packet's first part, which has all of the header that is in clear.
  std::optional<Header> header() const;
};

/// The user data of the messages that carry a packet, each after its length. `mark` is 70 for a
/// command and 71 for a response.
std::vector<Bytes> cut_into_messages(ByteView packet, std::uint8_t mark, std::uint8_t reference);

/// The parts of one long packet. A part of another makes it forget them.
class Reassembly {
 public:
  static constexpr unsigned max_parts = 32;

  /// Gives the packet once it is whole.
  std::optional<Bytes> add(const Delivery& message);

 private:
  std::map<unsigned, Delivery> parts_;
};

}  // namespace softcard::gsm::ota
