#pragma once

#include <optional>

#include "card-core/memory.hpp"
#include "card-core/pattern.hpp"

namespace softcard {

/// One `--fault`. docs/reference/faults.md is the reference.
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

  std::string spec;  // This is the fault as the user wrote it.
  Action action = Action::mute;
  std::uint64_t value = 0;  // For a power loss, this counts the writes that still succeed.
  Path damaged_file;

  // It strikes the commands that match `on` and `file`, from the `first` of those to the `last`.
  std::optional<Pattern> on;
  std::optional<std::string> file;
  std::uint64_t first = 1;
  std::uint64_t last = UINT64_MAX;
  std::optional<unsigned> slot;

  bool has_last() const { return last != UINT64_MAX; }

  /// Throws UsageError, with an example. `label` is what the user wrote before it.
  static Fault parse(std::string_view spec, std::string_view label = "--fault");

  /// Throws UsageError unless this card can have it. Null stands for a card in another program.
  void check_suits(const Memory* memory) const;

  /// Gives the file that `file` names on this card, if there is that selector. Throws UsageError.
  std::optional<Path> chosen_file(const Memory* memory) const;
};

}  // namespace softcard
