#pragma once

#include <cstdio>
#include <deque>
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
  /// guessed.
  explicit LineReader(const std::filesystem::path& path, std::string code_page = "");

  /// Of a file that is open, from its start. It stays open.
  LineReader(std::FILE* file, std::string name);

  /// Of text that is in memory.
  static LineReader of_text(std::string name, std::string text);

  /// The next line in UTF-8, as soon as it has arrived.
  std::optional<std::string> next();

  /// The lines that are to come, up to this many and as far as 4 MiB go. They stay to be read.
  const std::deque<std::string>& ahead(std::size_t count);

  /// All further lines, each with its LF. The limit is a number of MiB, in bytes.
  std::string rest(std::size_t limit = max_size);

  /// "name:line" of the last line.
  std::string where() const;
  std::size_t line_number() const { return line_number_ - ahead_.size(); }
  const std::string& name() const { return name_; }

  /// The one given, or the one guessed once a line has needed it.
  const std::string& code_page() const { return code_page_; }

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  LineReader(std::string name, File file);

  void check_size(std::size_t size) const;
  std::optional<std::string> read_line();
  bool read_more();
  void widen(std::size_t from);
  void detect_encoding();
  std::string decoded(std::string line);

  std::string name_;
  std::string code_page_;
  File file_;
  const char* wide_encoding_ = nullptr;
  std::string undecoded_;  // The start of a wide character whose rest has not come yet.
  std::deque<std::string> ahead_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t bytes_read_ = 0;
  std::size_t line_number_ = 0;
  bool encoding_known_ = false;
  bool after_cr_ = false;
  bool at_end_ = false;
};

}  // namespace softcard
