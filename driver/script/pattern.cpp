#include "driver/script/pattern.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"

namespace softcard {
namespace {

constexpr const char* any_run = "*";

bool matches_byte(const std::string& item, std::uint8_t byte) {
  const std::string digits = byte_to_hex(byte);
  return (item[0] == 'x' || item[0] == digits[0]) && (item[1] == 'x' || item[1] == digits[1]);
}

bool is_digit_or_wildcard(char character) {
  return std::isxdigit(static_cast<unsigned char>(character)) != 0 || character == 'x' ||
         character == 'X';
}

char normalized(char digit) {
  return digit == 'x' || digit == 'X' ? 'x' : static_cast<char>(std::toupper(digit));
}

}  // namespace

Pattern::Pattern(std::string_view text) {
  bool starts_group = true;
  while (!(text = trimmed(text)).empty()) {
    // "0x" is a prefix where it starts a group and digits follow, and otherwise a byte from 00 to
    // 0F.
    if (starts_group && text.size() > 2 && is_word(text.substr(0, 2), "0x") &&
        is_digit_or_wildcard(text[2])) {
      text.remove_prefix(2);
    }
    std::size_t length = 1;
    if (text.size() >= 2 && is_digit_or_wildcard(text[0]) && is_digit_or_wildcard(text[1])) {
      items_.push_back({normalized(text[0]), normalized(text[1])});
      length = 2;
    } else if (text.starts_with(any_run)) {
      items_.emplace_back(any_run);
    } else if (std::string_view(":,-").find(text[0]) == text.npos) {
      throw UsageError(
          "an expected answer is hex, with x for any digit and * for any bytes: 9F xx");
    }
    text.remove_prefix(length);
    starts_group = length == 1 || text.empty() || !is_digit_or_wildcard(text[0]);
  }
  if (items_.empty()) throw UsageError("the expected answer is missing; write one such as 90 00");
}

bool Pattern::matches(ByteView bytes) const {
  // After a mismatch, the last * takes one more byte.
  std::size_t item = 0;
  std::size_t after_run = 0;
  std::size_t run_end = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    if (item < items_.size() && items_[item] == any_run) {
      after_run = ++item;
      run_end = at;
    } else if (item < items_.size() && matches_byte(items_[item], bytes[at])) {
      ++item;
      ++at;
    } else if (after_run != 0) {
      item = after_run;
      at = ++run_end;
    } else {
      return false;
    }
  }
  while (item < items_.size() && items_[item] == any_run) ++item;
  return item == items_.size();
}

std::string Pattern::text() const {
  return fmt::format("{}", fmt::join(items_, " "));
}

}  // namespace softcard
