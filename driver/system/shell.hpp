#pragma once

#include <string>

namespace softcard {

struct ShellOutcome {
  bool has_succeeded = false;
  std::string output;  // It has standard error too.
};

/// Runs a command line without input, and waits for its end.
ShellOutcome run_in_shell(const std::string& command);

/// Puts the text in quotes if a shell would not take it as one word.
std::string as_shell_word(const std::string& text);

}  // namespace softcard
