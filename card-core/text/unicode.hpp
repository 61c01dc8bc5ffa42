#pragma once

#include <optional>
#include <string>

namespace softcard {

/// Converts between two encodings that iconv knows. Nothing if the text is not valid in `from` or
/// has no form in `to`. Throws UsageError for an unknown encoding.
std::optional<std::string> recode(std::string_view text, const std::string& from,
                                  const std::string& to = "UTF-8");

/// A surrogate pair becomes its character, and a lone surrogate U+FFFD.
std::string to_utf8(std::u16string_view text);

/// Throws UsageError unless the text is UTF-8.
std::u16string to_utf16(std::string_view text);

/// With each letter and its accents as one character, where Unicode has one (NFC).
std::string composed(std::string_view text);

/// With escapes for whatever could steer a terminal or is not UTF-8.
std::string printable(std::string_view text);

}  // namespace softcard
