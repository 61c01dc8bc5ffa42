// Linux and macOS differ in these things, at both ends of a slot's socket.
#pragma once

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

namespace softcard::platform {

inline void switch_on(int socket, int level, int option) {
  const int on = 1;
  ::setsockopt(socket, level, option, &on, sizeof on);
}

#ifdef __APPLE__

inline constexpr bool host_sets_atr_capacity = false;
inline constexpr short hang_up_event = POLLHUP;

inline int closed_on_exec(int socket) {
  if (socket < 0) return socket;
  ::fcntl(socket, F_SETFD, FD_CLOEXEC);
  return socket;
}

inline int new_socket(int family) {
  return closed_on_exec(::socket(family, SOCK_STREAM, 0));
}
inline int accept(int listener) {
  return closed_on_exec(::accept(listener, nullptr, nullptr));
}
inline void acknowledge_at_once(int /*socket*/) {}

#else

inline constexpr bool host_sets_atr_capacity = true;
inline constexpr short hang_up_event = POLLRDHUP;

inline int new_socket(int family) {
  return ::socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
}
inline int accept(int listener) {
  return ::accept4(listener, nullptr, nullptr, SOCK_CLOEXEC);
}

/// The option holds only until the next read.
inline void acknowledge_at_once(int socket) {
  switch_on(socket, IPPROTO_TCP, TCP_QUICKACK);
}

#endif

}  // namespace softcard::platform
