#pragma once

#include <atomic>
#include <string>

#include "driver/system/background.hpp"

namespace softcard {

/// A shell command that runs beside this program. It has no input, and a minute of time. When this
/// object goes, the command is ended with all that it has started.
class Job {
 public:
  struct Result {
    bool has_succeeded = false;
    std::string output;  // Its start, of both streams.
  };

  explicit Job(std::string command);

  /// Null while it runs.
  const Result* result() const { return is_done_ ? &result_ : nullptr; }

 private:
  Result result_;
  std::atomic<bool> is_done_ = false;
  Background thread_;
};

}  // namespace softcard
