#pragma once

#include <functional>
#include <map>
#include <random>
#include <vector>

#include "tests/support/files.hpp"

namespace softcard::test {

/// While it lives, it is SQLite's file system. It passes everything on to the real one, and knows
/// which writes have not been flushed.
class DiskModel {
 public:
  DiskModel();
  DiskModel(const DiskModel&) = delete;
  ~DiskModel();

  /// Runs before each write, truncation and flush. Unless it gives 0, that step fails with this
  /// SQLite error code.
  std::function<int()> before_step = [] { return 0; };

  /// Puts into `folder` what a power loss could leave now. Each write that was not flushed is lost,
  /// kept or torn.
  void write_remains(const fs::path& folder, std::mt19937& random) const;

 private:
  struct Hooks;

  struct Write {
    std::size_t offset;
    std::string bytes;  // None for a truncation.
  };

  struct FileState {
    std::string flushed;
    std::vector<Write> pending;
  };

  std::map<fs::path, FileState> files_;
};

}  // namespace softcard::test
