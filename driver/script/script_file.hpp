#pragma once

#include <cstdio>
#include <filesystem>

#include "card-core/text/complaints.hpp"
#include "driver/script/line_format.hpp"

namespace softcard {

/// A script or a recording in any of the formats. It is read anew each time, so that its length
/// takes no memory. Failures are thrown as Error.
class ScriptFile {
 public:
  /// Reads it once, so that a mistake shows before anything is sent. "-" is standard input.
  /// `slot` chooses among the cards of a trace.
  ScriptFile(const std::filesystem::path& path, std::optional<unsigned> slot, const Warn& warn);

  void read(const std::function<void(const Steps&)>& take) const;

 private:
  void read_capture(const std::function<void(const Steps&)>& take, const Warn& warn) const;
  void read_lines(const std::function<void(const Steps&)>& take) const;

  std::string name_;
  std::optional<unsigned> slot_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  bool is_capture_ = false;
  std::string telling_line_;  // The first that shows another program's format.
};

}  // namespace softcard
