#pragma once

#include "driver/rack/rack.hpp"

namespace softcard::control {

/// The other end of a request.
class Caller {
 public:
  virtual ~Caller() = default;

  /// A line, with its end. False if the caller has gone.
  virtual bool tell(const std::string& line) = 0;

  /// Gives the caller a few seconds to hang up.
  virtual void await_hang_up() = 0;

  /// False if the caller or this process is leaving before the deadline.
  virtual bool waits_until(Deadline deadline) = 0;
};

/// Carries out a line of JSON, and tells the caller the result or the cause of the failure.
void answer(Rack& rack, std::string_view line, Caller& caller);

/// The line for a failure.
std::string refusal(const std::exception& failure);

}  // namespace softcard::control
