#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace softcard {

/// The one way in for text files, however they were saved: UTF-8, UTF-16 or UTF-32 with or without
/// a byte-order mark, or a code page; lines that end in LF, CRLF or CR. Failures are thrown as
/// Error.
class LineReader {
 public:
  static constexpr std::size_t max_line = 1 << 20;
  static constexpr std::size_t max_size = 64 << 20;

  /// "-" is standard input. `code_page` is for lines that are not Unicode. Without one it is
  /// Windows-1252, or Windows-1251 if the first such line has a word with no ASCII in it.
  explicit LineReader(const std::filesystem::path& path, std::string code_page = "");

  /// The next line in UTF-8, as soon as it has arrived.
  std::optional<std::string> next();

  /// All further lines, each with its LF. The limit is a number of MiB, in bytes.
  std::string rest(std::size_t limit = max_size);

  /// "name:line" of the last line.
  std::string where() const;
  const std::string& name() const { return name_; }

  /// The one given, or the one guessed once a line has needed it.
  const std::string& code_page() const { return code_page_; }

 private:
  bool read_more();
  void detect_encoding();
  std::string decoded(std::string line);

  std::string name_;
  std::string code_page_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t bytes_read_ = 0;
  std::size_t line_number_ = 0;
  bool encoding_known_ = false;
  bool after_cr_ = false;
  bool at_end_ = false;
};

}  // namespace softcard
