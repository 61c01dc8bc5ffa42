#include <unistd.h>

#include "driver/commands/arguments.hpp"
#include "driver/commands/commands.hpp"
#include "driver/pcsc/client.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/reports/json.hpp"
#include "driver/script/player.hpp"
#include "driver/script/prompt.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

Steps given_steps(std::span<const std::string> apdus, const SendRequest& request) {
  Steps steps;
  ScriptParser parser;
  for (std::size_t i = 0; i < apdus.size() && !parser.ended(); ++i) {
    for (Step& step : parser.feed(apdus[i], "APDU " + std::to_string(i + 1)))
      steps.push_back(std::move(step));
  }
  parser.finish();
  if (request.script) {
    LineReader lines(*request.script);
    for (Step& step : read_script(lines, request.slot)) steps.push_back(std::move(step));
  }
  return steps;
}

/// Answers each line as it comes, so that another program can hold a dialogue.
void play_standard_input(Player& player, std::optional<unsigned> slot) {
  LineReader lines("-");
  ScriptParser parser(slot);
  try {
    while (!parser.ended()) {
      const std::optional<std::string> line = lines.next();
      if (!line) return parser.finish();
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
  const Steps steps = given_steps(apdus, request);

  const std::shared_ptr<Card> card =
      request.reader ? connect_reader(*request.reader) : own_card(request);
  Player player(*card, [&request](const Step& step, ByteView answer) {
    const bool is_reset = std::holds_alternative<Step::Reset>(step.action);
    print_result(request.json ? json::answer(step.where, is_reset, answer)
                              : to_hex(answer, " ") + '\n');
  });
  if (!apdus.empty() || request.script) {
    player.play(steps);
  } else if (::isatty(STDIN_FILENO) != 0 && !request.json) {
    run_prompt(*card);
  } else {
    play_standard_input(player, request.slot);
  }
  return EXIT_SUCCESS;
}

}  // namespace softcard
