#pragma once

#include <string_view>

namespace softcard::ifd {

/// Writes to pcscd's log. A host without one loses the message.
void log_error(std::string_view subject, std::string_view problem) noexcept;

}  // namespace softcard::ifd
