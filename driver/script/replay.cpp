#include "driver/script/replay.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sstream>

#include "softcard/error.hpp"

namespace softcard {
namespace {

/// Only the status word is expected, since data may be a random number.
std::string script_line(bool is_reset, const std::string& command, const std::string& answer) {
  if (is_reset) return "reset";
  if (command.find('x') != command.npos)
    throw UsageError("this command is masked; make the trace with --show-secrets");
  return answer.size() < 4 || command.empty()
             ? command
             : fmt::format("{} #= * {}", command, answer.substr(answer.size() - 4));
}

std::optional<Replay> replay_of_json(std::string_view line) {
  constexpr std::size_t most_brackets = 16;
  const bool shallow = std::ranges::count_if(line, [](char letter) {
                         return letter == '[' || letter == '{';
                       }) <= long{most_brackets};
  try {
    const auto json = nlohmann::json::parse(shallow ? line : "");
    return Replay{json.at("slot"),
                  script_line(json.at("name") == "RESET", json.at("command"), json.at("answer"))};
  } catch (const nlohmann::json::exception&) {
    throw UsageError("this is not a line of a trace");
  }
}

}  // namespace

bool is_trace_line(std::string_view line) {
  return line.starts_with('{') ||
         (line.size() >= 18 && line[8] == '.' && line.substr(12, 6) == " slot ");
}

std::optional<Replay> replay_of(std::string_view line) {
  if (!is_trace_line(line)) return std::nullopt;
  if (line.starts_with('{')) return replay_of_json(line);
  Replay replay;
  std::istringstream words(std::string(line.substr(18)));
  words >> replay.slot;
  for (std::string word, last, answer; words >> word; last = word) {
    if (word != "->" || !(words >> answer)) continue;
    replay.script_line = script_line(last == "RESET", last, answer);
    break;  // The meaning may quote a text with an arrow of its own.
  }
  return replay;
}

}  // namespace softcard
