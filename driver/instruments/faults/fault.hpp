#pragma once

#include <optional>

#include "card-core/file.hpp"
#include "driver/script/pattern.hpp"

namespace softcard {

/// One `--fault`. docs/faults.md is the reference.
struct Fault {
  enum class Action {
    status,
    delay,
    mute,
    pull,
    power_loss,
    write_error,
    write_retry,
    damage,
    wear_out,
    timing
  };

  Action action = Action::mute;
  std::uint64_t value = 0;  // For a power loss, how many writes still succeed.
  Path file;

  std::optional<Pattern> on;
  std::uint64_t first = 1;  // Among the commands that match.
  std::uint64_t last = UINT64_MAX;
  std::optional<unsigned> slot;

  /// Throws UsageError, with an example.
  static Fault parse(std::string_view spec);

  bool needs_memory() const { return action >= Action::power_loss && action <= Action::wear_out; }
};

}  // namespace softcard
