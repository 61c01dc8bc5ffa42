#pragma once

#include <string_view>

namespace softcard::ifd {

/// Writes to pcscd's log. With a host that has none, such as macOS, it goes to the system's.
void log_error(std::string_view subject, std::string_view problem) noexcept;

}  // namespace softcard::ifd
