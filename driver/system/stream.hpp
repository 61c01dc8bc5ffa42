// Whole messages on a socket, for threads that may wait.
#pragma once

#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/descriptor.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "softcard/bytes.hpp"

namespace softcard {

inline pollfd readable(const Descriptor& socket) {
  return {.fd = socket.get(), .events = POLLIN};
}

inline pollfd writable(const Descriptor& socket) {
  return {.fd = socket.get(), .events = POLLOUT};
}

/// This happens when the peer has closed its end. On macOS, it also does when the peer has only
/// stopped sending, and poll() tells of it only if the events name it.
inline pollfd closed_by_peer(const Descriptor& socket) {
  return {.fd = socket.get(), .events = POLLHUP};
}

/// Calls `await_room` whenever a non-blocking socket is full. Gives false if that does, or if the
/// peer has gone.
template <class AwaitRoom>
bool send_all(const Descriptor& socket, ByteView bytes, AwaitRoom await_room) {
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count >= 0) {
      bytes = bytes.subspan(count);
    } else if (errno == EAGAIN) {
      if (!await_room()) return false;
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

/// Gives false if the peer has gone, or if a non-blocking socket is full.
inline bool send_all(const Descriptor& socket, ByteView bytes) {
  return send_all(socket, bytes, [] { return false; });
}

/// Sends to a peer that may never read, so the socket must be non-blocking. Gives false if the peer
/// has gone, or if the deadline comes first.
inline bool send_until(const Descriptor& socket, ByteView bytes, Deadline deadline) {
  return send_all(socket, bytes, [&] { return poll_until(writable(socket), deadline); });
}

/// Gives fewer than `size` bytes only if the other side closes or the deadline comes.
inline Bytes receive_up_to(const Descriptor& socket, std::size_t size, Deadline deadline) {
  Bytes bytes(size);
  std::size_t filled = 0;
  while (filled < size) {
    // Debian's vpcd holds back the rest of a message until its start is acknowledged.
    platform::acknowledge_at_once(socket.get());
    if (!poll_until(readable(socket), deadline)) break;
    const ssize_t count = ::recv(socket.get(), bytes.data() + filled, size - filled, 0);
    if (count <= 0) break;
    filled += count;
  }
  bytes.resize(filled);
  return bytes;
}

}  // namespace softcard
