#pragma once

#include <string>
#include <string_view>

namespace softcard {

/// Gives words such as "1 try" or "3 tries".
inline std::string count_of(std::size_t count, std::string_view one, std::string_view many) {
  return std::to_string(count) + ' ' + std::string(count == 1 ? one : many);
}

}  // namespace softcard
