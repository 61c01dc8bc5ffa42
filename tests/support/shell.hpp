#pragma once

#include <gmock/gmock.h>

#include "ifd-handler/wire/descriptor.hpp"
#include "tests/support/files.hpp"

namespace softcard::test {

using testing::HasSubstr;
using testing::Not;

struct Outcome {
  int code;  // Negative for the signal that ended it.
  std::string out;
  std::string err;
};

/// A bash script in a process group of its own, with the program under test on its PATH.
/// Every wait is for an event, and throws after a minute without one.
class Process {
 public:
  Process(const std::string& script, const fs::path& folder);
  Process(const Process&) = delete;
  ~Process();

  pid_t pid() const { return pid_; }
  void signal(int number) const;
  void write(const std::string& text) const;

  /// The next line of standard output.
  std::string read_line();
  void await_error_text(const std::string& text);

  /// Closes its input, and waits until it has ended and nothing holds its output open.
  Outcome finish();

 private:
  bool read_more();

  pid_t pid_ = 0;
  Descriptor in_;
  Descriptor out_;
  Descriptor err_;
  Outcome outcome_{};
};

/// A test that works in a folder of its own.
class ShellTest : public testing::Test {
 protected:
  Outcome sh(const std::string& script) const { return Process(script, folder.path()).finish(); }

  /// The standard output of a script in which every command must succeed.
  std::string ok(const std::string& script) const;

  /// The standard error of a script that must end with this code.
  std::string fails(int code, const std::string& script) const;

  /// The script as root, with mounts and a network of its own and an empty /run.
  std::string isolated(const std::string& script);

  /// The script with its arguments, as real root, on a copy of the system that is thrown away.
  static std::string in_overlay(const std::string& script);

  TempFolder folder;

 private:
  int scripts_ = 0;
};

}  // namespace softcard::test
