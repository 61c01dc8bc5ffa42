#include "driver/system/peers.hpp"

#include <pwd.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

#include "driver/system/platform.hpp"

namespace softcard {

bool is_owner(int peer) {
  const std::optional<uid_t> user = platform::peer_user(peer);
  return user && (*user == 0 || *user == ::geteuid());
}

bool may_use_cards(int peer) {
  sockaddr own{};
  socklen_t size = sizeof own;
  if (::getsockname(peer, &own, &size) == 0 && own.sa_family == AF_INET) return true;
  const std::optional<uid_t> user = platform::peer_user(peer);
  if (!user || is_owner(peer)) return user.has_value();
  passwd entry{};
  passwd* pcscd = nullptr;
  std::array<char, 4096> strings{};
  ::getpwnam_r("pcscd", &entry, strings.data(), strings.size(), &pcscd);
  return pcscd != nullptr && pcscd->pw_uid == *user;
}

}  // namespace softcard
