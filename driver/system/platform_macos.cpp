#include <fcntl.h>
#include <mach-o/dyld.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "driver/system/platform.hpp"

namespace softcard {

std::filesystem::path platform::program_path() {
  std::array<char, PATH_MAX> path{};
  std::uint32_t size = path.size();
  ::_NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.data());
}

// macOS names the terminal's program as the sender, so this goes by who has the foreground.
bool platform::is_from_terminal(const siginfo_t& /*signal*/) {
  const int terminal = ::open("/dev/tty", O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (terminal < 0) return false;
  const bool is_in_foreground = ::tcgetpgrp(terminal) == ::getpgrp();
  ::close(terminal);
  return is_in_foreground;
}

const bool platform::sigpipe_is_for_the_writer = false;

void platform::keep_threads_small() {}  // Their stacks have only 512 KiB anyway.

std::optional<std::chrono::nanoseconds> platform::time_of_change(
    const std::filesystem::path& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0) return std::nullopt;
  return std::chrono::seconds(status.st_ctimespec.tv_sec) +
         std::chrono::nanoseconds(status.st_ctimespec.tv_nsec);
}

std::optional<uid_t> platform::peer_user(int socket) {
  uid_t user = 0;
  gid_t group = 0;
  return ::getpeereid(socket, &user, &group) == 0 ? std::optional(user) : std::nullopt;
}

}  // namespace softcard
