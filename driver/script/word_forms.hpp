// How the words are written that a script or the prompt takes besides hex, such as "select ADN".
#pragma once

#include <optional>

#include "driver/script/step.hpp"

namespace softcard {

/// Gives nothing if the line starts with none of the words. Throws UsageError for wrong arguments.
std::optional<Step::Words> read_words(std::string_view line);

/// Tells whether the line starts with a word that goes on after a backslash. Only `lpa` does, since
/// a PIN may end in one.
bool may_be_continued(std::string_view line);

/// Tells whether the line is, or was meant to be, an `authenticate` with its keys, or a download
/// with a package.
bool may_hold_key(std::string_view line);

/// Gives "select", "ls" and so on, and "reset".
std::vector<std::string> script_words();

/// Gives a line of help for each word.
std::string help_for_words();

}  // namespace softcard
