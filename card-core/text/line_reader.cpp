#include "card-core/text/line_reader.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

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

const char* guess_code_page(std::string_view line) {
  const auto is_high = [](char letter, int /*unused*/) {
    return static_cast<unsigned char>(letter) >= 0xC0;
  };
  return std::search_n(line.begin(), line.end(), 3, 0, is_high) != line.end() ? "windows-1251"
                                                                              : "windows-1252";
}

int leave_open(std::FILE* /*stream*/) {
  return 0;
}

}  // namespace

LineReader::LineReader(const std::filesystem::path& path, std::string code_page)
    : name_(path == "-" ? "standard input" : path),
      code_page_(std::move(code_page)),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "re"),
            path == "-" ? leave_open : std::fclose) {
  if (!file_) throw Error("cannot open " + name_ + ": " + std::generic_category().message(errno));
}

std::optional<std::string> LineReader::next() {
  if (!encoding_known_) detect_encoding();
  std::string line;
  bool any = false;
  while (position_ < buffer_.size() || read_more()) {
    const char next = buffer_[position_++];
    if (std::exchange(after_cr_, next == '\r') && next == '\n') continue;
    if (!std::exchange(any, true)) ++line_number_;
    if (next == '\n' || next == '\r') break;
    if (next == '\0') throw Error(where() + ": this is not a text file");
    if (line.size() == max_line)
      throw Error(where() + ": the line is longer than the limit of 1 MiB");
    line += next;
  }
  return any ? std::optional(decoded(std::move(line))) : std::nullopt;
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
  return name_ + ':' + std::to_string(line_number_);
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
  bytes_read_ += count;
  if (bytes_read_ > max_size) throw Error(name_ + " is larger than the limit of 64 MiB");
  buffer_.append(piece.data(), count);
  at_end_ = count == 0;
  return !at_end_;
}

void LineReader::detect_encoding() {
  encoding_known_ = true;
  while (buffer_.size() < 4 && !buffer_.ends_with('\n') && read_more()) {
  }
  const char* encoding = wide_encoding(buffer_);
  if (encoding == nullptr) return;
  while (read_more()) {
  }
  std::optional<std::string> text = recode(buffer_, encoding);
  if (!text) throw Error(name_ + " is not a text file, or is damaged " + encoding);
  buffer_ = std::move(*text);
}

std::string LineReader::decoded(std::string line) {
  // Files that were joined have marks in the middle too.
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  const bool ascii = std::ranges::all_of(line, [](char c) { return (c & 0x80) == 0; });
  if (ascii || recode(line, "UTF-8", "UTF-16BE")) return line;
  if (code_page_.empty()) code_page_ = guess_code_page(line);
  if (std::optional<std::string> text = recode(line, code_page_)) return *text;
  return recode(line, "ISO-8859-1").value_or("");
}

}  // namespace softcard
