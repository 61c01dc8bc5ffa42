#pragma once

#include <stdexcept>

namespace softcard {

/// A failure, with a message for the user that names its cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request itself was wrong: an unknown name, a value of the wrong form.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace softcard
