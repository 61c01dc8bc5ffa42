#pragma once

#include <cerrno>
#include <system_error>

#include "softcard/error.hpp"

namespace softcard {

/// Throws Error, with the system's words for the cause.
[[noreturn]] inline void fail_with_errno(const std::string& what, int error = errno) {
  throw Error(what + ": " + std::generic_category().message(error));
}

}  // namespace softcard
