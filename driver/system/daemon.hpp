#pragma once

#include <string>
#include <vector>

#include "ifd-handler/wire/descriptor.hpp"

namespace softcard {

/// Goes on in a new process, while the one that the user started waits for it to be ready.
class Daemon {
 public:
  /// Starts this program again with these arguments, which must lead back here, and returns only
  /// there. If that process ends before it is ready, the first takes its exit code. It forks, so
  /// call it before there are threads.
  explicit Daemon(const std::vector<std::string>& arguments);

  /// Lets the first process end with success, and lets go of all that it was given: streams, other
  /// descriptors and the folder. Throws Error if that process was killed.
  void ready();

 private:
  std::vector<int> inherited_;
  Descriptor channel_;
};

}  // namespace softcard
