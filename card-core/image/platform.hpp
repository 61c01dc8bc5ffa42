#pragma once

#include <fcntl.h>

namespace softcard::platform {

#ifdef F_OFD_SETLK
inline constexpr int set_open_file_lock = F_OFD_SETLK;
#else
inline constexpr int set_open_file_lock = 90;  // Older macOS headers keep the name private.
#endif

}  // namespace softcard::platform
