// Both ends of a control socket share these. docs/reference/control.md is the reference.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "driver/reports/json_value.hpp"
#include "driver/system/lines.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard::control {

using softcard::bytes_of;
using softcard::Json;
using softcard::Lines;

// These are the requests of one byte.
inline constexpr std::uint8_t status_request = 'S';
inline constexpr std::uint8_t eject_request = 'E';
inline constexpr std::uint8_t socket_request = 'C';

/// A card's process has this long to show that it runs.
inline constexpr std::chrono::seconds time_to_respond{5};

inline constexpr const char* not_responding =
    "the card's process does not answer, so nothing was changed; if it is stopped, as by Ctrl-Z, "
    "let it go on with fg or kill -CONT";

/// A request to a stopped process would wait in its socket, and be carried out long after the
/// caller has given up. So an empty line goes first, on a connection of its own, and is refused at
/// once.
inline void require_response(const Descriptor& socket) {
  send_all(socket, bytes_of("\n"));
  if (!poll_until(readable(socket), Clock::now() + time_to_respond)) throw Error(not_responding);
}

/// One request, from the caller's side. Failures are thrown as Error or UsageError.
class Call {
 public:
  Call(Descriptor socket, const Json& request) : socket_(std::move(socket)) {
    std::string line;
    try {
      line = request.dump() + '\n';
    } catch (const Json::type_error&) {
      throw UsageError("names and texts for a running card must be in UTF-8");
    }
    send_until(socket_, bytes_of(line), reply_due_);  // If that fails, the reply says why.
  }

  const Descriptor& socket() const { return socket_; }

  /// Gives what has come after the last reply, for a connection that goes on in another way.
  Lines& lines() { return lines_; }

  /// Gives the next reply, or nothing if the connection ends first.
  std::optional<Json> next(Deadline deadline) {
    std::optional<std::string> line = lines_.take();
    while (!line) {
      if (!poll_until(readable(socket_), deadline))
        throw Error(
            "the card's process has the request and does not answer; it may still carry it out");
      if (!lines_.read_from(socket_)) return std::nullopt;
      line = lines_.take();
    }
    Json reply = Json::parse(*line, nullptr, /*allow_exceptions=*/false);
    if (!reply.is_object()) throw Error("the card's process does not speak the control protocol");
    if (reply.value("ok", false)) return std::optional<Json>(std::in_place, std::move(reply));
    if (reply.value("usage", false)) throw UsageError(reply.value("error", ""));
    throw Error(reply.value("error", ""));
  }

  Json reply() {
    std::optional<Json> first = next(reply_due_);
    if (!first)
      throw Error("the card's process has ended, or is an older softcard that lacks this command");
    return std::move(*first);
  }

  /// Passes on the reply, and the further ones for as long as they say that there is `more`.
  void read_batches(const std::function<void(Json)>& take) {
    std::optional<Json> batch(std::in_place, reply());
    while (batch) {
      const bool has_more = batch->value("more", false);
      take(std::move(*batch));
      if (!has_more) return;
      batch = next(Clock::now() + time_for_a_reply);
    }
    throw Error("the card's process has ended in the middle of its reply");
  }

 private:
  static constexpr std::chrono::seconds time_for_a_reply{90};

  Descriptor socket_;
  Lines lines_;
  Deadline reply_due_ = Clock::now() + time_for_a_reply;
};

}  // namespace softcard::control
