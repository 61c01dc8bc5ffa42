// What both ends of a control socket share. docs/control.md is the reference.
#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>

#include "card-core/text/values.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

namespace softcard::control {

using Json = nlohmann::ordered_json;

// The requests of one byte
inline constexpr std::uint8_t status_request = 'S';
inline constexpr std::uint8_t eject_request = 'E';
inline constexpr std::uint8_t socket_request = 'C';

inline ByteView bytes_of(const std::string& text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Collects lines from as many reads as it takes.
class Lines {
 public:
  /// A whole line, if one has come.
  std::optional<std::string> take() {
    const std::size_t end = buffer_.find('\n', searched_);
    searched_ = end == std::string::npos ? buffer_.size() : 0;
    if (end == std::string::npos) return std::nullopt;
    std::string line = buffer_.substr(0, end);
    buffer_.erase(0, end + 1);
    return line;
  }

  /// From a socket that is readable. False at its end.
  bool read_from(const Descriptor& socket) {
    std::array<char, 1 << 16> piece;  // NOLINT: recv() fills it.
    const ssize_t count = ::recv(socket.get(), piece.data(), piece.size(), 0);
    if (count > 0) buffer_.append(piece.data(), count);
    return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
  }

  const std::string& pending() const { return buffer_; }

 private:
  std::string buffer_;
  std::size_t searched_ = 0;
};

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

  /// The next reply, or nothing if the connection ends first.
  std::optional<Json> next(Deadline deadline) {
    std::optional<std::string> line;
    while (!(line = lines_.take())) {
      if (!poll_until(readable(socket_), deadline))
        throw Error("the card's process does not answer");
      if (!lines_.read_from(socket_)) return std::nullopt;
    }
    Json reply = Json::parse(*line, nullptr, false);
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

 private:
  Descriptor socket_;
  Lines lines_;
  Deadline reply_due_ = Clock::now() + std::chrono::seconds(90);
};

/// For a request: the card's process has another folder than its caller.
inline Json settings_field(const std::map<std::string, std::string>& settings) {
  Json field = settings;
  for (const auto& [name, value] : settings) {
    const bool takes_a_file = name == "key" || name == "certificate" || name == "p12";
    if (takes_a_file && !value.empty() && !stands_for_no_file(value))
      field[name] = std::filesystem::absolute(value).string();
  }
  return field;
}

}  // namespace softcard::control
