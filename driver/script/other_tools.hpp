// The lines of GPShell and pySim-shell.
#pragma once

#include "driver/script/step.hpp"

namespace softcard {

/// Whether the line is one of theirs. Adds its steps, if it has any, and throws UsageError if only
/// that tool can carry it out.
bool read_other_tool(std::string_view line, const std::string& where, Steps& steps);

/// A line that concerns only the tool, such as `echo`. It may hold any text.
bool is_housekeeping(std::string_view line);

}  // namespace softcard
