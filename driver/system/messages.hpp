#pragma once

#include <cerrno>
#include <string>

namespace softcard {

/// A line on standard error, after the program's name.
void tell_user(const std::string& message);

/// A result on standard output. Throws Error if it cannot be written.
void print_result(const std::string& text);

/// Throws Error with the system's reason after `what`.
[[noreturn]] void fail_with_errno(const std::string& what, int error = errno);

}  // namespace softcard
