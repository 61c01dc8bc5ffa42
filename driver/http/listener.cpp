#include <netinet/in.h>

#include "card-core/system_error.hpp"
#include "driver/http/server.hpp"
#include "ifd-handler/wire/platform.hpp"
#include "ifd-handler/wire/sockets.hpp"

namespace softcard::http {

Listener Listener::on_loopback(std::uint16_t port, const std::string& failure) {
  sockaddr_in place{};
  place.sin_family = AF_INET;
  place.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  place.sin_port = htons(port);
  auto* address = reinterpret_cast<sockaddr*>(&place);
  socklen_t size = sizeof place;
  Descriptor socket(platform::new_socket(AF_INET));
  // Unless both servers ask for this, one's connections keep the next off the port for a minute.
  platform::switch_on(socket.get(), SOL_SOCKET, SO_REUSEADDR);
  if (::bind(socket.get(), address, size) != 0 || ::listen(socket.get(), SOMAXCONN) != 0 ||
      ::getsockname(socket.get(), address, &size) != 0) {
    fail_with_errno(failure);
  }
  set_mode(socket, SocketMode::non_blocking);
  return {.socket = std::move(socket), .port = ntohs(place.sin_port)};
}

std::string Listener::host() const {
  return SocketAddress{loopback, port}.text();
}

}  // namespace softcard::http
