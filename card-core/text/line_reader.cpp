#include "card-core/text/line_reader.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "card-core/text/code_page.hpp"
#include "card-core/text/unicode.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\uFEFF";

/// By the byte-order mark or else by the zero bytes of a first character that is ASCII.
const char* wide_encoding(std::string_view start) {
  const auto zero = [&](std::size_t at) { return at < start.size() && start[at] == '\0'; };
  if (start.starts_with("\xFF\xFE\0\0"sv) || (zero(1) && zero(2) && zero(3))) return "UTF-32LE";
  if (zero(0) && zero(1)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE") || zero(1)) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF") || zero(0)) return "UTF-16BE";
  return nullptr;
}

int leave_open(std::FILE* /*stream*/) {
  return 0;
}

/// 0 for a pipe or a terminal.
std::size_t regular_size(std::FILE* file) {
  struct stat status {};
  return file != nullptr && ::fstat(::fileno(file), &status) == 0 && S_ISREG(status.st_mode)
             ? status.st_size
             : 0;
}

}  // namespace

LineReader::LineReader(std::string name, File file)
    : name_(std::move(name)), file_(std::move(file)) {
  check_size(regular_size(file_.get()));
}

LineReader::LineReader(const std::filesystem::path& path, std::string code_page)
    : name_(path == "-" ? "standard input" : path),
      code_page_(std::move(code_page)),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "re"),
            path == "-" ? leave_open : std::fclose) {
  if (!file_) throw Error("cannot open " + name_ + ": " + std::generic_category().message(errno));
  check_size(regular_size(file_.get()));
}

LineReader::LineReader(std::FILE* file, std::string name)
    : LineReader(std::move(name), File(file, leave_open)) {
  ::lseek(::fileno(file), 0, SEEK_SET);
}

LineReader LineReader::of_text(std::string name, std::string text) {
  LineReader lines(std::move(name), File(nullptr, leave_open));
  lines.buffer_ = std::move(text);
  lines.at_end_ = true;
  return lines;
}

std::optional<std::string> LineReader::next() {
  if (ahead_.empty()) return read_line();
  std::string line = std::move(ahead_.front());
  ahead_.pop_front();
  return line;
}

const std::deque<std::string>& LineReader::ahead(std::size_t count) {
  for (std::size_t size = 0; ahead_.size() < count && size < 4 * max_line;
       size += ahead_.back().size()) {
    std::optional<std::string> line = read_line();
    if (!line) break;
    ahead_.push_back(std::move(*line));
  }
  return ahead_;
}

std::string LineReader::rest(std::size_t limit) {
  std::string text;
  while (const auto line = next()) {
    text += *line + '\n';
    if (text.size() > limit)
      throw Error(name_ + " is larger than the limit of " + std::to_string(limit >> 20) + " MiB");
  }
  return text;
}

std::string LineReader::where() const {
  return name_ + ':' + std::to_string(line_number());
}

void LineReader::check_size(std::size_t size) const {
  if (size > max_size) throw Error(name_ + " is larger than the limit of 64 MiB");
}

std::optional<std::string> LineReader::read_line() {
  if (!encoding_known_) detect_encoding();
  const auto fail = [&](const char* why) {
    throw Error(name_ + ':' + std::to_string(line_number_) + ": " + why);
  };
  std::string line;
  bool any = false;
  while (position_ < buffer_.size() || read_more()) {
    if (position_ == buffer_.size()) continue;
    const char next = buffer_[position_++];
    if (std::exchange(after_cr_, next == '\r') && next == '\n') continue;
    if (!std::exchange(any, true)) ++line_number_;
    if (next == '\n' || next == '\r') break;
    if (next == '\0') fail("this is not a text file");
    if (line.size() == max_line) fail("the line is longer than the limit of 1 MiB");
    line += next;
  }
  return any ? std::optional(decoded(std::move(line))) : std::nullopt;
}

bool LineReader::read_more() {
  if (at_end_) return false;
  buffer_.erase(0, std::exchange(position_, 0));
  std::array<char, 16384> piece{};
  ssize_t count = 0;
  do {
    count = ::read(::fileno(file_.get()), piece.data(), piece.size());
  } while (count < 0 && errno == EINTR);
  if (count < 0)
    throw Error("cannot read " + name_ + ": " + std::generic_category().message(errno));
  check_size(bytes_read_ += count);
  buffer_.append(piece.data(), count);
  at_end_ = count == 0;
  if (wide_encoding_ != nullptr) widen(buffer_.size() - count);
  return !at_end_;
}

/// Turns what has come into UTF-8, but for a character that is not whole yet.
void LineReader::widen(std::size_t from) {
  undecoded_ += buffer_.substr(from);
  buffer_.resize(from);
  for (std::size_t kept = 0; kept <= (at_end_ ? 0 : std::min<std::size_t>(3, undecoded_.size()));
       ++kept) {
    const auto text =
        recode(std::string_view(undecoded_).substr(0, undecoded_.size() - kept), wide_encoding_);
    if (!text) continue;
    buffer_ += *text;
    undecoded_.erase(0, undecoded_.size() - kept);
    return;
  }
  throw Error(name_ + " is not a text file, or is damaged " + wide_encoding_);
}

void LineReader::detect_encoding() {
  encoding_known_ = true;
  while (buffer_.size() < 4 && !buffer_.ends_with('\n') && read_more()) {
  }
  wide_encoding_ = wide_encoding(buffer_);
  if (wide_encoding_ != nullptr) widen(0);
}

std::string LineReader::decoded(std::string line) {
  // Files that were joined have marks in the middle too.
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  const bool ascii = std::ranges::all_of(line, [](char c) { return (c & 0x80) == 0; });
  if (ascii || recode(line, "UTF-8", "UTF-16BE")) return line;
  if (code_page_.empty()) {
    while (regular_size(file_.get()) > 0 && buffer_.size() - position_ < max_line && read_more()) {
    }
    code_page_ = guess_code_page(line + '\n' + buffer_.substr(position_));
  }
  if (std::optional<std::string> text = recode(line, code_page_)) return *text;
  return recode(line, "ISO-8859-1").value_or("");
}

}  // namespace softcard
