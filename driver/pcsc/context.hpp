#pragma once

#include <string>
#include <vector>

#include "driver/pcsc/api.hpp"
#include "softcard/error.hpp"

namespace softcard {

/// polkit does not let this user in.
class NotAllowed : public Error {
 public:
  using Error::Error;
};

/// Throws Error with PC/SC's reason after `what`, unless the call has succeeded.
void check_pcsc(LONG result, const std::string& what);

/// A connection to the PC/SC service.
class Context {
 public:
  /// Throws Error, also if the service has not answered within 30 seconds.
  Context();
  Context(const Context&) = delete;
  ~Context() { SCardReleaseContext(handle_); }

  SCARDCONTEXT handle() const { return handle_; }
  std::vector<std::string> readers() const;

 private:
  SCARDCONTEXT handle_ = 0;
};

}  // namespace softcard
