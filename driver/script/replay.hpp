// Traces as scripts. docs/tracing.md has their forms.
#pragma once

#include <optional>
#include <string>

namespace softcard {

struct Replay {
  unsigned slot = 0;
  std::string script_line;
};

/// For a line of a text or JSON trace, what repeats it. Throws UsageError if it is masked.
std::optional<Replay> replay_of(std::string_view line);

bool is_trace_line(std::string_view line);

}  // namespace softcard
