#include "driver/links/vpcd/protocol.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard::vpcd {

using namespace std::chrono_literals;

SocketAddress parse_address(std::string_view text) {
  const bool port_only = is_digits(text);
  const std::size_t colon = text.ends_with(']') ? text.npos : text.rfind(':');
  std::string_view host = port_only ? "" : text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  SocketAddress address{host.empty() ? loopback : std::string(host), default_port};
  try {
    if (!text.empty() && (port_only || colon != text.npos)) {
      address.port = static_cast<std::uint16_t>(
          parse_number(port_only ? text : text.substr(colon + 1), 1, 0xFFFF));
    }
  } catch (const UsageError& failure) {
    throw UsageError("the port in '" + std::string(text) + "' " + failure.what());
  }
  return address;
}

bool send(const Descriptor& peer, ByteView message, Deadline deadline) {
  return send_until(peer, join(from_number(message.size(), 2), message), deadline);
}

std::optional<Bytes> receive(const Descriptor& peer, Deadline deadline) {
  const Bytes length = receive_up_to(peer, 2, deadline);
  if (length.size() < 2) return std::nullopt;
  Bytes message = receive_up_to(peer, to_number(length), deadline);
  return message.size() == to_number(length) ? std::optional(std::move(message)) : std::nullopt;
}

Meeting::Meeting(SocketAddress address, Role role)
    : address_(std::move(address)),
      listener_(role == Role::listen ? listen_on(address_) : Descriptor()) {}

Descriptor Meeting::next_peer(const Interruption& stop, Deadline deadline) {
  Descriptor peer;
  while (!peer && !stop.raised() && Clock::now() < deadline) {
    if (listener_) {
      if (stop.lets_happen(readable(listener_), deadline)) peer = accept_from(listener_);
    } else if (!poll_until(stop.readable(), next_call_)) {
      std::error_code ignored;
      peer = connect_to(address_, ignored, 2s);
      next_call_ = Clock::now() + 250ms;
    }
  }
  return peer;
}

std::string Meeting::text() const {
  return (listener_ ? "listening on " : "calling ") + address_.text();
}

}  // namespace softcard::vpcd
