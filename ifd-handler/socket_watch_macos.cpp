// Apple's reader process polls anyway, so the watch never starts.
#include "ifd-handler/socket_watch.hpp"

namespace softcard::ifd {

SocketWatch::SocketWatch(const std::string& /*folder*/, const std::string& /*name*/) {}

bool SocketWatch::changed() {
  return false;
}

bool SocketWatch::active() const {
  return false;
}

pollfd SocketWatch::folder_has_events() const {
  return {.fd = -1};
}

}  // namespace softcard::ifd
