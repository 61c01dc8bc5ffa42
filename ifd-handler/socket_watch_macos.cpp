// Apple's reader process polls anyway, so the watch never starts.
#include "ifd-handler/socket_watch.hpp"

namespace softcard::ifd {

SocketWatch::SocketWatch(std::string folder, std::string name)
    : folder_(std::move(folder)), name_(std::move(name)) {}

bool SocketWatch::start() {
  return false;
}

bool SocketWatch::changed() {
  return false;
}

}  // namespace softcard::ifd
