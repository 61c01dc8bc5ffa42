#pragma once

#include <atomic>
#include <functional>
#include <string>

#include "driver/system/stoppable_thread.hpp"

namespace softcard {

/// A shell command that runs beside this program. It has no input, and a minute of time. When this
/// object goes, the command is ended with all that it has started.
class Job {
 public:
  struct Result {
    bool has_succeeded = false;
    std::string output;  // This is the start of what it wrote to both streams.
  };

  /// The job's own thread calls `on_end` once there is a result.
  Job(std::string command, std::function<void()> on_end);

  /// Gives null while it runs.
  const Result* result() const { return is_done_ ? &result_ : nullptr; }

 private:
  Result result_;
  std::atomic<bool> is_done_ = false;
  StoppableThread thread_;
};

}  // namespace softcard
