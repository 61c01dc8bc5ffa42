#include <malloc.h>
#include <pthread.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "driver/system/platform.hpp"

namespace softcard::platform {

std::filesystem::path program_path() {
  return std::filesystem::read_symlink("/proc/self/exe");
}

bool is_from_terminal(const siginfo_t& signal) {
  return signal.si_code == SI_KERNEL;
}

const bool sigpipe_is_for_the_writer = true;

void keep_threads_small() {
#ifdef M_ARENA_MAX
  ::mallopt(M_ARENA_MAX, 2);
#endif
  pthread_attr_t attributes{};
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, 1 << 20);
  ::pthread_setattr_default_np(&attributes);
  ::pthread_attr_destroy(&attributes);
}

std::optional<std::chrono::nanoseconds> time_of_change(const std::filesystem::path& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0) return std::nullopt;
  return std::chrono::seconds(status.st_ctim.tv_sec) +
         std::chrono::nanoseconds(status.st_ctim.tv_nsec);
}

std::optional<uid_t> peer_user(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  if (::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return std::nullopt;
  return peer.uid;
}

}  // namespace softcard::platform
