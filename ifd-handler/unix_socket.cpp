#include "ifd-handler/unix_socket.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>

namespace softcard {
namespace {

/// Makes a socket and passes it to connect() or bind(). Leaves the cause of a failure in errno.
Descriptor attach(const std::string& path, int flags,
                  int (*operation)(int, const sockaddr*, socklen_t)) {
  if (path.size() > max_socket_path) {
    errno = ENAMETOOLONG;
    return {};
  }
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  path.copy(address.sun_path, path.size());
  Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0));
  if (socket && operation(socket.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) == 0)
    return socket;
  return {};
}

}  // namespace

Descriptor connect_unix(const std::string& path, std::error_code& error) {
  // A blocking connect would hang on a stopped process whose backlog is full.
  Descriptor socket = attach(path, SOCK_NONBLOCK, ::connect);
  error.assign(socket ? 0 : errno, std::generic_category());
  if (socket) ::fcntl(socket.get(), F_SETFL, 0);
  return socket;
}

Descriptor listen_unix(const std::string& path) {
  Descriptor socket = attach(path, 0, ::bind);
  if (!socket || ::listen(socket.get(), SOMAXCONN) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot listen on " + path);
  }
  return socket;
}

}  // namespace softcard
