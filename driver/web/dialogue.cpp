#include "driver/web/dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "card-core/apdu.hpp"

namespace softcard::web {
namespace {

/// Gives short data as text if it is one, or else as hex.
std::string data_in_words(const Exchange& exchange) {
  constexpr std::size_t longest_text = 60;
  constexpr std::size_t longest_hex = 8;
  const ByteView data = data_of(exchange.answer.bytes);
  if (data.empty()) return {};
  const bool is_masked = exchange.answer.masked && exchange.answer.secret_to > 0;
  const auto is_printable = [](std::uint8_t byte) { return byte >= ' ' && byte <= '~'; };
  const bool is_text = data.size() > 2 && std::ranges::all_of(data, is_printable);
  if (!is_masked && is_text && data.size() <= longest_text) return "“" + to_text(data) + "”";
  if (!is_masked && data.size() <= longest_hex) return to_hex(data, " ");
  return fmt::format("{} bytes", data.size());
}

bool continues(const Exchange& exchange, const Exchange& earlier) {
  if (earlier.kind != Exchange::Kind::command) return false;
  if (status_of(earlier.answer.bytes).sw1() == sw::wrong_le.sw1()) return true;
  const std::optional<Command> command = Command::parse(exchange.command.bytes);
  return command && command->ins == ins::get_response &&
         status_of(earlier.answer.bytes).has_response_data();
}

Json turn_of(const Exchange& question, const Exchange& answer) {
  if (question.kind == Exchange::Kind::reset)
    return {{"question", "The card is started"},
            {"answer", "it greets the reader"},
            {"data", ""},
            {"succeeded", true}};
  const bool has_only_announced = status_of(answer.answer.bytes).has_response_data();
  return {{"question", question.name()},
          {"answer", has_only_announced ? "done" : answer.plain_meaning()},
          {"data", data_in_words(answer)},
          {"succeeded", answer.has_succeeded()}};
}

}  // namespace

Json dialogue_json(const std::vector<Exchange>& exchanges, bool tells_all) {
  Json turns = Json::array();
  for (std::size_t next = 0; next < exchanges.size();) {
    const Exchange& question = exchanges[next++];
    while (next < exchanges.size() && continues(exchanges[next], exchanges[next - 1])) ++next;
    const Exchange& answer = exchanges[next - 1];
    if (question.kind == Exchange::Kind::power_off) continue;
    if (tells_all || !question.application_command.empty())
      turns.push_back(turn_of(question, answer));
  }
  return turns;
}

}  // namespace softcard::web
