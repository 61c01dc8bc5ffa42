#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace softcard {

/// What the DEVICENAME line of a reader configuration says: `unix:FOLDER[:OPTION=VALUE]...`.
struct ReaderConfig {
  static constexpr unsigned max_slots = 16;

  std::string folder = "/run/softcard";
  unsigned slots = 4;
  std::chrono::milliseconds timeout{10'000};

  /// Throws std::invalid_argument with the cause.
  static ReaderConfig parse(std::string_view device_name);
  std::string device_name() const;

  static std::string socket_name(unsigned slot);
  std::string socket_path(unsigned slot) const;
};

}  // namespace softcard
