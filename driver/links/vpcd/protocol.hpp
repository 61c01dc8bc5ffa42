// vsmartcard's wire format: a length of two bytes, then a control byte or an APDU, or the answer.
#pragma once

#include <optional>

#include "ifd-handler/wire/interruption.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/bytes.hpp"

namespace softcard::vpcd {

inline constexpr std::uint16_t default_port = 35963;
inline constexpr std::size_t max_message = 0xFFFF;

enum Control : std::uint8_t { power_off = 0, power_on = 1, reset = 2, get_atr = 4 };

/// `PORT`, `HOST` or `HOST:PORT`, with loopback and vpcd's port for what is left out.
/// Throws UsageError.
SocketAddress parse_address(std::string_view text);

/// False if the peer has gone, or does not read in time.
bool send(const Descriptor& peer, ByteView message, Deadline deadline);

/// Nothing if the peer has gone, or is late.
std::optional<Bytes> receive(const Descriptor& peer, Deadline deadline);

/// Where two vpcd parties meet. Either of them may be the one that listens.
class Meeting {
 public:
  enum class Role { listen, connect };

  /// Throws if it cannot listen.
  Meeting(SocketAddress address, Role role);

  /// The next peer, or none if the interruption or the deadline came first.
  Descriptor next_peer(const Interruption& stop, Deadline deadline = Deadline::max());

  /// Such as "listening on 127.0.0.1:35963".
  std::string text() const;

 private:
  SocketAddress address_;
  Descriptor listener_;
  Deadline next_call_;
};

}  // namespace softcard::vpcd
