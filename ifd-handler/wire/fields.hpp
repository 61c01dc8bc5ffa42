#pragma once

#include <algorithm>
#include <string_view>

namespace softcard {

/// Cuts the first field, and the separator after it, off the text.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), field.size() + 1));
  return field;
}

}  // namespace softcard
