#pragma once

#include <functional>
#include <vector>

#include "driver/pcsc/private/private_pcscd.hpp"

namespace softcard {

/// A second process that is the parent of pcscd and of the user's command. Nothing can clean up
/// after its own SIGKILL, so the keeper outlives this process, in a session of its own, and ends
/// what is left however this process ends.
class Keeper {
 public:
  /// Starts pcscd, and holds the command back until run_command(). It forks, so call it before
  /// there are threads. `last_of_all` runs in the keeper, once this object or process is gone.
  Keeper(const PrivatePcscd& pcscd, const std::vector<std::string>& command,
         const std::function<void()>& last_of_all);
  Keeper(const Keeper&) = delete;
  ~Keeper();

  /// Passes on signals until the command has ended, and gives its wait status.
  int run_command();

 private:
  Descriptor channel_;
  pid_t pid_ = 0;
};

}  // namespace softcard
