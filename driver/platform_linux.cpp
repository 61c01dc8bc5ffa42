#include <sys/socket.h>

#include "driver/platform.hpp"

namespace softcard::platform {

std::filesystem::path program_path() {
  return std::filesystem::read_symlink("/proc/self/exe");
}

std::optional<uid_t> peer_user(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  if (::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return std::nullopt;
  return peer.uid;
}

}  // namespace softcard::platform
