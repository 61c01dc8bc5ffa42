#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>

#include "profiles/kit/text/line_reader.hpp"
#include "softcard/bytes.hpp"

namespace softcard {

/// A file of up to 64 MiB that can be read several times, even if it comes through a pipe.
/// Failures are thrown as Error.
class InputFile {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::filesystem::path& path);

  const std::string& name() const { return name_; }

  /// Whether it is a pcap or pcapng file.
  bool is_capture() const;

  /// Gives the first bytes, up to this many.
  Bytes start(std::size_t most) const;

  // What these give is good until the next call of either.
  LineReader lines() const { return {file_.get(), name_}; }
  std::FILE* from_start() const;

 private:
  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace softcard
