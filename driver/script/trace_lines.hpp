// Reads the lines of our own traces. docs/reference/tracing.md has their forms.
#pragma once

#include <string>

#include "driver/script/step.hpp"

namespace softcard {

/// The fields are as the trace has them, in hex with x for what is masked.
struct TraceLine {
  unsigned slot = 0;
  bool is_reset = false;
  std::string command;
  std::string answer;
};

bool is_trace_line(std::string_view line);

// These throw UsageError.
TraceLine split_trace_line(std::string_view line);
Steps steps_of(const TraceLine& line, const std::string& where);

}  // namespace softcard
