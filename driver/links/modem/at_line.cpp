#include "driver/links/modem/at_line.hpp"

#include <algorithm>

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"

namespace softcard::modem {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789ABCDEFabcdef";

class LineParser {
 public:
  explicit LineParser(std::string_view line) : rest_(line) {}

  std::vector<AtCommand> commands() {
    if (!take('A') || !take('T')) throw Refused(Failure::syntax);
    std::vector<AtCommand> all;
    while (peek() != '\0') {
      if (!take(';'))
        all.push_back(std::isalpha(peek()) != 0 || peek() == '&' ? basic() : extended());
    }
    if (!rest_.empty()) throw Refused(Failure::syntax);
    return all;
  }

 private:
  unsigned char peek() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : low_byte(std::toupper(static_cast<unsigned char>(rest_[0])));
  }

  bool take(unsigned char wanted) {
    if (peek() != wanted) return false;
    rest_.remove_prefix(1);
    return true;
  }

  char take_any() {
    const auto next = static_cast<char>(peek());
    if (next == '\0') throw Refused(Failure::syntax);
    rest_.remove_prefix(1);
    return next;
  }

  std::string take_digits() {
    std::string digits;
    while (std::isdigit(peek()) != 0) digits += take_any();
    return digits;
  }

  AtCommand basic() {
    AtCommand command{.name = {take_any()}};
    if (command.name == "&") command.name += take_any();
    if (command.name == "D") rest_ = {};
    command.values = {take_digits()};
    if (command.name != "S") return command;
    command.form = take('?') ? AtCommand::Form::read : AtCommand::Form::set;
    if (take('=')) command.values.push_back(take_digits());
    return command;
  }

  AtCommand extended() {
    AtCommand command{.name = {take_any()}};
    while (std::isalnum(peek()) != 0) command.name += take_any();
    if (take('?')) {
      command.form = AtCommand::Form::read;
    } else if (take('=')) {
      command.form = take('?') ? AtCommand::Form::test : AtCommand::Form::set;
    }
    for (bool more = command.form == AtCommand::Form::set; more; more = take(','))
      command.values.push_back(value());
    if (peek() != '\0' && peek() != ';') throw Refused(Failure::syntax);
    return command;
  }

  // In quotes, \22 is a quote and \5C a backslash.
  std::string value() {
    std::string text;
    if (!take('"')) {
      while (peek() != '\0' && peek() != ',' && peek() != ';') text += take_any();
      return text;
    }
    const std::size_t end = rest_.find('"');
    if (end == rest_.npos) throw Refused(Failure::syntax);
    for (std::size_t at = 0; at < end; ++at) {
      const bool is_escape = rest_[at] == '\\' && at + 2 < end &&
                             rest_.substr(at + 1, 2).find_first_not_of(hex_digits) == rest_.npos;
      text += is_escape ? static_cast<char>(from_hex(rest_.substr(at + 1, 2))[0]) : rest_[at];
      if (is_escape) at += 2;
    }
    rest_.remove_prefix(end + 1);
    return text;
  }

  std::string_view rest_;
};

}  // namespace

const std::string& AtCommand::text(std::size_t position) const {
  if (!has(position)) throw Refused(Failure::bad_parameter);
  return values[position];
}

unsigned AtCommand::number(std::size_t position, unsigned most) const {
  const std::string& digits = text(position);
  if (digits.size() > 9 || digits.find_first_not_of(decimal_digits) != digits.npos ||
      std::stoul(digits) > most)
    throw Refused(Failure::bad_parameter);
  return static_cast<unsigned>(std::stoul(digits));
}

std::size_t AtCommand::choice(std::size_t position,
                              const std::vector<std::string_view>& words) const {
  const auto found = std::ranges::find_if(
      words, [&](std::string_view word) { return is_word(text(position), word); });
  if (found == words.end()) throw Refused(Failure::not_supported);
  return found - words.begin();
}

std::vector<AtCommand> parse_line(std::string_view line) {
  return LineParser(line).commands();
}

}  // namespace softcard::modem
