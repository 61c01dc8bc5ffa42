#pragma once

#include "driver/commands/commands.hpp"

namespace softcard {

inline constexpr int wrong_usage = 2;

/// Carries out the command that the words name, and gives the exit code. Throws Error.
int execute_command_line(Words words);

}  // namespace softcard
