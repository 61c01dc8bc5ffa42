#pragma once

#include <fcntl.h>
#include <unistd.h>

namespace softcard::platform {

#ifdef F_OFD_SETLK
inline constexpr int set_open_file_lock = F_OFD_SETLK;
#else
inline constexpr int set_open_file_lock = 90;  // Older macOS headers keep the name private.
#endif

/// On macOS, fsync() leaves the data in the drive's cache.
inline bool flush_to_disk(int file) {
#ifdef F_FULLFSYNC
  if (::fcntl(file, F_FULLFSYNC) == 0) return true;
#endif
  return ::fsync(file) == 0;
}

}  // namespace softcard::platform
