#include <fmt/format.h>
#include <unistd.h>

#include "card-core/text/line_reader.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"
#include "driver/script/parser.hpp"
#include "driver/script/player.hpp"
#include "driver/script/prompt.hpp"
#include "driver/script/script_file.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

Steps given_steps(std::span<const std::string> apdus) {
  Steps steps;
  ScriptParser parser;
  for (std::size_t i = 0; i < apdus.size() && !parser.ended(); ++i) {
    for (Step& step : parser.feed(apdus[i], "APDU " + std::to_string(i + 1)))
      steps.push_back(std::move(step));
  }
  parser.finish();
  return steps;
}

/// Answers each line as it comes, so that another program can hold a dialogue.
void play_standard_input(Player& player, std::optional<unsigned> slot) {
  LineReader lines("-");
  ScriptParser parser(slot);
  try {
    while (!parser.ended()) {
      const std::optional<std::string> line = lines.next();
      if (!line) return player.play(parser.finish());
      player.play(parser.feed(*line, lines.where()));
    }
  } catch (const UsageError& failure) {
    throw Error(failure.what());  // The input is at fault, not the command line.
  }
}

std::shared_ptr<Card> own_card(const SendRequest& request) {
  const Arrival arrival =
      obtain_cards({request.words[0]}, {parse_settings(request.settings), request.ephemeral})[0];
  write_settings(arrival);
  return arrival.card;
}

}  // namespace

int execute(const SendRequest& request) {
  if (!request.reader && request.words.empty())
    throw UsageError("name a card, or a reader with --reader");
  const auto apdus = std::span(request.words).subspan(request.reader ? 0 : 1);
  const Steps steps = given_steps(apdus);
  std::optional<ScriptFile> script;
  if (request.script) script.emplace(*request.script, request.slot, tell_user);

  const std::shared_ptr<Card> card =
      request.reader ? connect_reader(*request.reader) : own_card(request);
  Player player(*card, [&request](const Step& step, const Player::Outcome& outcome) {
    const bool is_reset = std::holds_alternative<Step::Reset>(step.action);
    if (request.json)
      return print_result(json::answer(step.where, is_reset, outcome.answer, outcome.text));
    for (const std::string& line : outcome.text) print_result("# " + line + '\n');
    print_result(to_hex(outcome.rest(), " ") + '\n');
  });
  Complaints differences(tell_user);
  if (request.keep_going) player.keep_going(differences);
  if (!apdus.empty() || script) {
    player.play(steps);
    if (script) script->read([&](const Steps& more) { player.play(more); });
  } else if (::isatty(STDIN_FILENO) != 0 && !request.json) {
    run_prompt(*card);
  } else {
    play_standard_input(player, request.slot);
  }
  differences.finish();
  if (request.keep_going)
    tell_user(fmt::format("{} of {} answers differ", differences.count(), player.compared()));
  return differences.count() == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace softcard
