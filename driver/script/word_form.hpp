#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "softcard/error.hpp"

namespace softcard {

/// How a word is written. `prefix` is what stands before it, as "lpa " does before "enable".
struct WordForm {
  std::string_view word;
  std::string_view arguments;
  std::size_t least;
  std::size_t most;
  std::string_view help;

  std::string usage(std::string_view prefix = "") const {
    return fmt::format("{}{}{}{}", prefix, word, arguments.empty() ? "" : " ", arguments);
  }

  std::string help_line(std::string_view prefix = "") const {
    return fmt::format("{:<29}{}\n", usage(prefix), help);
  }

  /// Throws UsageError for too few arguments, or too many.
  void check_count(std::size_t count, std::string_view prefix = "") const {
    if (count < least || count > most) throw UsageError("write " + usage(prefix));
  }
};

}  // namespace softcard
