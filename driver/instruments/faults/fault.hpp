#pragma once

#include <optional>

#include "card-core/memory.hpp"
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

  std::string spec;  // As it was written.
  Action action = Action::mute;
  std::uint64_t value = 0;  // For a power loss, how many writes still succeed.
  Path file;

  std::optional<Pattern> on;
  std::uint64_t first = 1;  // Among the commands that match.
  std::uint64_t last = UINT64_MAX;
  std::optional<unsigned> slot;

  /// Throws UsageError, with an example. `label` is what the user wrote before it.
  static Fault parse(std::string_view spec, std::string_view label = "--fault");

  /// Throws UsageError unless this card can have it. Null stands for a card in another program.
  void check_suits(const Memory* memory) const;
};

}  // namespace softcard
