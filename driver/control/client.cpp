#include "driver/control/client.hpp"

#include <fmt/core.h>

#include "driver/control/protocol.hpp"
#include "driver/links/slots/slot_socket.hpp"
#include "driver/pcsc/installation.hpp"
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

}  // namespace

SlotStatus status_of(const ReaderConfig& reader, unsigned slot) {
  const std::string reply = ask(reader, slot, status_request, 2s);
  const std::size_t space = reply.find(' ');
  if (space == reply.npos) return {.slot = slot, .taken = is_taken(reader, slot)};
  return {.slot = slot,
          .taken = true,
          .card = reply.substr(space + 1),
          .process = reply.substr(0, space)};
}

void eject(const ReaderConfig& reader, unsigned slot) {
  check_slot_number(reader, slot);
  if (!ask(reader, slot, eject_request, 15s).empty()) return;
  throw Error(
      is_taken(reader, slot)
          ? fmt::format("the card in slot {} is another user's, or its process does not answer",
                        slot)
          : fmt::format("slot {} is empty", slot));
}

}  // namespace softcard::control
