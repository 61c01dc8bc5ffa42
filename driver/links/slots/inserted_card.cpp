// Both ends of a slot's control socket. docs/wire-protocol.md is the reference.
#include "driver/links/slots/inserted_card.hpp"

#include <fmt/core.h>

#include "card-core/bytes.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using namespace std::chrono_literals;

constexpr std::uint8_t status_request = 'S';
constexpr std::uint8_t eject_request = 'E';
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

InsertedCard::InsertedCard(SlotSocket socket, std::string name, std::shared_ptr<Card> card,
                           std::function<void()> on_out)
    : slot_(socket.slot()),
      name_(std::move(name)),
      on_out_(std::move(on_out)),
      control_(socket.take_control()),
      server_(std::in_place, std::move(socket), std::move(card), [this] { pulled_.raise(); }),
      attendant_([this](const Interruption& stop) { attend(stop); }) {}

void InsertedCard::attend(const Interruption& stop) {
  const Bytes reply = to_bytes(fmt::format("{} {}", ::getpid(), name_));
  Descriptor ejector;
  while (!ejector && !pulled_.raised()) {
    std::array watched{stop.readable(), pulled_.readable(), readable(control_)};
    poll_until(watched, Deadline::max());
    if (stop.raised()) return;
    Descriptor caller = accept_from(control_);
    if (!caller || !may_use_cards(caller.get())) continue;
    const Bytes request = receive_up_to(caller, 1, Clock::now() + 1s);
    if (request == Bytes{status_request}) send_all(caller, reply);
    if (request == Bytes{eject_request}) ejector = std::move(caller);
  }
  control_ = {};
  server_.reset();
  if (ejector) send_all(ejector, reply);
  if (on_out_) on_out_();
}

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

}  // namespace softcard
