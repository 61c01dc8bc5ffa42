// A Mac runs the tests that need no reader, and nothing else that only Linux has.
#pragma once

#include <string>

namespace softcard::test {

/// Tells whether this is a Mac, or SOFTCARD_AS_MAC asks for a Mac's tests.
bool runs_as_on_mac();

/// On a Mac, this ends the test as skipped. Only the test's own thread may call it.
void needs_linux(const std::string& what);

/// Calls needs_linux() if tests/macos/needs_linux.txt says so of a line of the script.
void check_mac_can_run(const std::string& script);

/// As the first member of a fixture, this keeps a Mac from making the others.
struct NeedsReader {
  NeedsReader() { needs_linux("a private reader"); }
};

}  // namespace softcard::test
