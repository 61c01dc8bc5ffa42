#pragma once

#include "driver/script/step.hpp"

namespace softcard {

/// Takes a script or a log a line at a time. Complaints are thrown as UsageError.
class LineFormat {
 public:
  LineFormat() = default;
  LineFormat(const LineFormat&) = delete;
  virtual ~LineFormat() = default;

  virtual Steps feed(std::string_view line, const std::string& where) = 0;

  /// What was still open at the end.
  virtual Steps finish() = 0;

  /// Whether the script has said `exit`.
  virtual bool ended() const { return false; }
};

}  // namespace softcard
