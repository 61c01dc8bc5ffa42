// Whole messages on a blocking socket.
#pragma once

#include "ifd-handler/wire/deadline.hpp"
#include "ifd-handler/wire/descriptor.hpp"
#include "ifd-handler/wire/interruption.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "softcard/bytes.hpp"

namespace softcard {

inline pollfd readable(const Descriptor& socket) {
  return {socket.get(), POLLIN, 0};
}

/// False if the other side has gone.
inline bool send_all(const Descriptor& socket, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  return true;
}

/// The same for a peer that may never read. False also if the deadline or `stop` comes first.
inline bool send_until(const Descriptor& socket, ByteView bytes, Deadline deadline,
                       const Interruption* stop = nullptr) {
  ::fcntl(socket.get(), F_SETFL, O_NONBLOCK);
  const pollfd room{socket.get(), POLLOUT, 0};
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count >= 0) {
      bytes = bytes.subspan(count);
    } else if ((errno != EAGAIN && errno != EINTR) ||
               !(stop != nullptr ? stop->lets_happen(room, deadline)
                                 : poll_until(room, deadline))) {
      return false;
    }
  }
  return true;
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
