#include "driver/control/client.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "card-core/bytes.hpp"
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

/// Gives an empty text if nobody takes the request, and nothing if its taker does not answer.
std::optional<std::string> ask(const ReaderConfig& reader, unsigned slot, std::uint8_t request,
                               std::chrono::seconds limit) {
  std::error_code error;
  const Descriptor control = connect_to(reader.control_address(slot), error);
  if (!control || !send_all(control, {&request, 1})) return "";
  const Deadline deadline = Clock::now() + limit;
  if (!poll_until(readable(control), deadline)) return std::nullopt;
  return to_text(receive_up_to(control, max_reply, deadline));
}

/// Asks what the process can answer without any work.
std::string ask_promptly(const ReaderConfig& reader, unsigned slot, std::uint8_t request) {
  const std::optional<std::string> reply = ask(reader, slot, request, time_to_respond);
  if (!reply) throw Error(not_responding);
  return *reply;
}

/// A status is a process id, a space and a name.
bool is_status(const std::string& reply) {
  const std::size_t space = reply.find(' ');
  return space != reply.npos && reply.find_first_not_of("0123456789") == space;
}

[[noreturn]] void fail_to_reach(const ReaderConfig& reader, unsigned slot) {
  if (const std::string owner = leftover_owner(reader, slot); !owner.empty())
    throw Error(fmt::format("slot {} is {}", slot, leftover_text(slot, owner)));
  if (!is_taken(reader, slot)) throw Error(fmt::format("slot {} is empty", slot));
  throw Error(
      fmt::format("the card in slot {} is another user's, or its process does not answer", slot));
}

/// Gives the Unix socket that takes the verbs. The process must answer a request of one byte first,
/// for the reason at require_response().
std::string socket_for_verbs(const ReaderConfig& reader, unsigned slot) {
  if (reader.is_tcp()) return ask_promptly(reader, slot, socket_request);
  ask_promptly(reader, slot, status_request);
  return reader.control_address(slot).place;
}

}  // namespace

std::optional<std::string> process_in(const ReaderConfig& reader, unsigned slot) {
  const std::optional<std::string> reply = ask(reader, slot, status_request, 2s);
  if (!reply) return std::nullopt;
  return is_status(*reply) ? reply->substr(0, reply->find(' ')) : "";
}

SlotStatus status_of(const ReaderConfig& reader, unsigned slot) {
  const std::string reply = ask(reader, slot, status_request, 2s).value_or("");
  if (!is_status(reply)) {
    const std::string owner = leftover_owner(reader, slot);
    return {.slot = slot, .taken = !owner.empty() || is_taken(reader, slot), .blocked_by = owner};
  }
  const std::size_t space = reply.find(' ');
  return {.slot = slot,
          .taken = true,
          .card = reply.substr(space + 1),
          .process = reply.substr(0, space)};
}

void eject(const ReaderConfig& reader, unsigned slot) {
  check_slot_number(reader, slot);
  ask_promptly(reader, slot, status_request);
  const std::string reply = ask(reader, slot, eject_request, 60s).value_or("");
  if (const Json refusal = Json::parse(reply, nullptr, false); refusal.is_object())
    throw Error(refusal.value("error", ""));
  if (!is_status(reply) && !remove_leftover(reader, slot)) fail_to_reach(reader, slot);
}

Call call(const ReaderConfig& reader, unsigned slot, Json request) {
  check_slot_number(reader, slot);
  const std::string path = socket_for_verbs(reader, slot);
  if (!path.starts_with('/')) fail_to_reach(reader, slot);
  std::error_code error;
  Descriptor socket = connect_to({path}, error, SocketMode::non_blocking);
  if (!socket) fail_to_reach(reader, slot);
  // Somebody else's card must not be told this user's secrets.
  const bool is_ours = ::geteuid() == 0 || platform::peer_user(socket.get()) == ::geteuid();
  if (!is_ours) fail_to_reach(reader, slot);
  request["slot"] = slot;
  return {std::move(socket), request};
}

Call call_run(const Json& request) {
  const char* path = std::getenv(control_variable);
  if (path == nullptr || *path == '\0')
    throw Error(fmt::format("`softcard {}` works only inside a `softcard run`",
                            request.at("verb").get<std::string>()));
  const auto connect = [path] {
    std::error_code error;
    Descriptor socket = connect_to({path}, error, SocketMode::non_blocking);
    if (!socket)
      throw Error(fmt::format("cannot reach the run in {}: {}", control_variable, error.message()));
    return socket;
  };
  require_response(connect());
  return {connect(), request};
}

Memory memory_in(const ReaderConfig& reader, unsigned slot) {
  return memory_from(call(reader, slot, {{"verb", "memory"}}).reply().at("entries"));
}

}  // namespace softcard::control
