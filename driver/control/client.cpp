#include "driver/control/client.hpp"

#include <fmt/format.h>

#include "driver/control/protocol.hpp"
#include "driver/control/request.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/system/platform.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard::control {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_reply = 8192;

std::string ask(const ReaderConfig& reader, unsigned slot, std::uint8_t request,
                std::chrono::seconds limit) {
  std::error_code error;
  const Descriptor control = connect_to(reader.control_address(slot), error);
  if (!control || !send_all(control, {&request, 1})) return {};
  const Bytes reply = receive_up_to(control, max_reply, Clock::now() + limit);
  return {reply.begin(), reply.end()};
}

/// A process id, a space and a name.
bool is_status(const std::string& reply) {
  const std::size_t space = reply.find(' ');
  return space != reply.npos && reply.find_first_not_of("0123456789") == space;
}

[[noreturn]] void fail_to_reach(const ReaderConfig& reader, unsigned slot) {
  if (const std::string owner = leftover_owner(reader, slot); !owner.empty())
    throw Error(fmt::format("slot {} is {}", slot, leftover_text(slot, owner)));
  throw Error(
      is_taken(reader, slot)
          ? fmt::format("the card in slot {} is another user's, or its process does not answer",
                        slot)
          : fmt::format("slot {} is empty", slot));
}

}  // namespace

SlotStatus status_of(const ReaderConfig& reader, unsigned slot) {
  const std::string reply = ask(reader, slot, status_request, 2s);
  const std::size_t space = reply.find(' ');
  if (!is_status(reply)) {
    const std::string owner = leftover_owner(reader, slot);
    return {.slot = slot, .taken = !owner.empty() || is_taken(reader, slot), .blocked_by = owner};
  }
  return {.slot = slot,
          .taken = true,
          .card = reply.substr(space + 1),
          .process = reply.substr(0, space)};
}

void eject(const ReaderConfig& reader, unsigned slot) {
  check_slot_number(reader, slot);
  const std::string reply = ask(reader, slot, eject_request, 60s);
  if (!is_status(reply) && !remove_leftover(reader, slot)) fail_to_reach(reader, slot);
}

Call call(const ReaderConfig& reader, unsigned slot, Json request) {
  check_slot_number(reader, slot);
  const SocketAddress address = reader.is_tcp()
                                    ? SocketAddress{ask(reader, slot, socket_request, 30s)}
                                    : reader.control_address(slot);
  std::error_code error;
  Descriptor socket = address.place.starts_with('/') ? connect_to(address, error) : Descriptor();
  // Somebody else's card must not be told this user's secrets.
  const bool is_ours =
      socket && (::geteuid() == 0 || platform::peer_user(socket.get()) == ::geteuid());
  if (!is_ours) fail_to_reach(reader, slot);
  request["slot"] = slot;
  return {std::move(socket), request};
}

Memory memory_in(const ReaderConfig& reader, unsigned slot) {
  return memory_from(call(reader, slot, {{"verb", "memory"}}).reply().at("entries"));
}

}  // namespace softcard::control
