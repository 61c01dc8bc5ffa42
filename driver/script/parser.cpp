#include "driver/script/parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>
#include <utility>

#include "card-core/bytes.hpp"
#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/other_tools.hpp"
#include "driver/script/trace_lines.hpp"
#include "driver/script/word_forms.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

namespace {

/// Reads "MODE OPTION=VALUE..."
SecuredSend parse_secure_messaging(const std::string& text) {
  std::istringstream words(text.substr(0, text.find('#')));
  std::string mode;
  words >> mode;
  Settings options;
  for (std::string word; words >> word;) {
    const std::size_t equals = std::min(word.find('='), word.size() - 1);
    options[canonical(word.substr(0, equals))] = word.substr(equals + 1);
  }
  for (const Family* family : families()) {
    if (family->command_set.secured_send == nullptr) continue;
    if (const auto secured = family->command_set.secured_send(mode, options)) return *secured;
  }
  throw UsageError(
      "unknown kind of secure messaging; write a line such as #sm x4h key=00112233...");
}

constexpr const char* needs_an_apdu = "#sm needs an APDU in hex after it";

bool read_other_than_hex(std::string_view code, const std::string& where, Steps& steps) {
  if (is_word(code, "reset")) {
    steps.push_back({Step::Reset{}, where});
    return true;
  }
  if (read_other_tool(code, where, steps)) return true;
  if (std::optional<Step::Words> words = read_words(code)) {
    steps.push_back({std::move(*words), where});
    return true;
  }
  // The messages below would repeat the key.
  const std::string_view first = code.substr(0, code.find_first_of(" \t"));
  if (may_hold_key(first))
    throw UsageError("keys belong after the word authenticate and a space, on the same line");
  const auto is_hex_or_separator = [](char letter) {
    return is_hex_digit(letter) || std::string_view(":,-\\").find(letter) != std::string_view::npos;
  };
  if (count_digits(first) > 0 || std::ranges::all_of(first, is_hex_or_separator)) return false;
  throw UsageError(fmt::format("'{}' is not hex, and none of the words {}",
                               printable(first.substr(0, 40)), fmt::join(script_words(), ", ")));
}

}  // namespace

std::string_view code_of(std::string_view line) {
  return line.substr(0, std::min(line.find('#'), line.find("//")));
}

Steps ScriptParser::feed(std::string_view given, const std::string& where) {
  Steps steps;
  try {
    if (is_trace_line(given)) return read_trace(given, where);
    const std::string_view code = code_of(given);
    read_code(trimmed(code), where, steps);
    has_answer_ = has_answer_ || !steps.empty();
    read_comment(given.substr(code.size()), where, steps);
  } catch (const UsageError& failure) {
    unfinished_.clear();
    unfinished_words_.clear();
    unfinished_since_.clear();
    next_secured_ = {};
    throw UsageError(where + ": " + failure.what());
  }
  return steps;
}

Steps ScriptParser::finish() {
  if (is_within_command())
    throw UsageError(unfinished_since_ + ": the command ends in \\, and nothing follows");
  if (next_secured_) throw UsageError(needs_an_apdu);
  return {};
}

Steps ScriptParser::read_trace(std::string_view line, const std::string& where) {
  const TraceLine traced = split_trace_line(line);
  if (!slot_) slot_ = traced.slot;
  if (slot_ != traced.slot && !slot_was_chosen_)
    throw UsageError("this trace has several cards; choose one with --slot");
  if (slot_ != traced.slot) return {};
  if (is_within_command()) throw UsageError("a line of a trace cannot go on with a command");
  Steps steps = steps_of(traced, where);
  check_masking(steps, masked_);
  has_answer_ = has_answer_ || !steps.empty();
  if (next_secured_ && !steps.empty()) {
    auto* send = std::get_if<Step::Send>(&steps.front().action);
    if (send == nullptr) throw UsageError(needs_an_apdu);
    send->secured = std::exchange(next_secured_, {});
  }
  return steps;
}

void ScriptParser::read_comment(std::string_view comment, const std::string& where, Steps& steps) {
  constexpr std::string_view secure_messaging = "#sm";
  constexpr std::string_view expectation = "#=";
  if (canonical(comment.substr(0, secure_messaging.size() + 1)) == secure_messaging) {
    if (!steps.empty()) throw UsageError("#sm belongs on a line of its own, before its command");
    next_secured_ = parse_secure_messaging(std::string(comment.substr(secure_messaging.size())));
  }
  // A row of equals signs is a rule, not an expectation.
  if (comment.starts_with(expectation) && !comment.starts_with("#==")) {
    if (!has_answer_ || is_within_command())
      throw UsageError("an expected answer belongs after a command");
    comment.remove_prefix(expectation.size());
    steps.push_back({Step::Expect{Pattern(comment.substr(0, comment.find('#')))}, where});
  }
}

void ScriptParser::read_code(std::string_view code, const std::string& where, Steps& steps) {
  if (code.empty()) return;
  if (!is_within_command() && (is_word(code, "exit") || is_word(code, "quit"))) {
    ended_ = true;
    return;
  }
  if (is_within_words() || (!is_within_command() && may_be_continued(code))) {
    read_part_of_words(code, where, steps);
    return;
  }
  if (!is_within_command() && read_other_than_hex(code, where, steps)) {
    if (next_secured_) throw UsageError(needs_an_apdu);
    return;
  }

  const bool continues = code.ends_with('\\');
  if (continues) code.remove_suffix(1);
  append(unfinished_, from_hex(code));
  check_apdu_size(unfinished_);
  if (!is_within_command()) unfinished_since_ = where;
  if (continues) return;
  Step::Send command = command_step(std::exchange(unfinished_, {}));
  command.secured = std::exchange(next_secured_, {});
  steps.push_back({std::move(command), std::exchange(unfinished_since_, {})});
}

void ScriptParser::read_part_of_words(std::string_view code, const std::string& where,
                                      Steps& steps) {
  // The largest package fits, with a space after each byte.
  constexpr std::size_t longest_words = 16 << 20;
  if (next_secured_) throw UsageError(needs_an_apdu);
  const bool continues = code.ends_with('\\');
  if (continues) code.remove_suffix(1);
  unfinished_words_.append(code).push_back(' ');
  if (unfinished_words_.size() > longest_words)
    throw UsageError("the command has more than 16 MiB");
  if (!is_within_command()) unfinished_since_ = where;
  if (continues) return;
  Step::Words words = read_words(std::exchange(unfinished_words_, {})).value();
  steps.push_back({std::move(words), std::exchange(unfinished_since_, {})});
}

}  // namespace softcard
