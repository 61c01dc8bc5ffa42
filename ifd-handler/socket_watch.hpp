#pragma once

#include <poll.h>

#include <memory>
#include <string>

#include "ifd-handler/wire/interruption.hpp"

namespace softcard::ifd {

class FolderWatch;

/// Tells when a socket of a given name appears in a folder.
class SocketWatch {
 public:
  SocketWatch(const std::string& folder, const std::string& name);

  /// Whether the socket may have changed since the last call. This also starts watching if it can:
  /// the folder may be missing, and the kernel limits watches.
  bool changed();
  bool active() const;

  // changed() has something to do when one of these is ready.
  pollfd folder_has_events() const;
  pollfd socket_has_changed() const { return change_->readable(); }

 private:
  std::shared_ptr<FolderWatch> folder_;
  std::shared_ptr<const Interruption> change_ = std::make_shared<Interruption>();
};

}  // namespace softcard::ifd
