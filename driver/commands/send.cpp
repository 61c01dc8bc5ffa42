#include <unistd.h>

#include "driver/card_source.hpp"
#include "driver/commands/commands.hpp"
#include "driver/messages.hpp"
#include "driver/pcsc_client.hpp"
#include "driver/reports/json.hpp"
#include "driver/script/player.hpp"

namespace softcard {
namespace {

Steps given_steps(std::span<const std::string> apdus, const std::optional<std::string>& script) {
  Steps steps;
  ScriptParser parser;
  for (std::size_t i = 0; i < apdus.size() && !parser.ended(); ++i) {
    for (Step& step : parser.feed(apdus[i], "APDU " + std::to_string(i + 1)))
      steps.push_back(std::move(step));
  }
  parser.finish();
  if (script) {
    LineReader lines(*script);
    for (Step& step : read_script(lines)) steps.push_back(std::move(step));
  }
  return steps;
}

/// Answers each line as it comes, so that a person or another program can hold a dialogue.
void play_standard_input(Player& player) {
  const bool interactive = ::isatty(STDIN_FILENO) != 0;
  LineReader lines("-");
  ScriptParser parser;
  while (!parser.ended()) {
    if (interactive) std::fputs("> ", stderr);
    const std::optional<std::string> line = lines.next();
    try {
      if (!line) return parser.finish();
      player.play(parser.feed(*line, lines.where()));
    } catch (const Error& failure) {
      if (!interactive || !line) throw Error(failure.what());
      tell_user(failure.what());
    }
  }
}

}  // namespace

int execute(const SendRequest& request) {
  if (!request.reader && request.words.empty())
    throw UsageError("name a card, or a reader with --reader");
  const auto apdus = std::span(request.words).subspan(request.reader ? 0 : 1);
  const Steps steps = given_steps(apdus, request.script);

  const std::unique_ptr<Card> card = request.reader
                                         ? connect_reader(*request.reader)
                                         : obtain_card(request.words[0], request.ephemeral);
  Player player(*card, [&request](const Step& step, ByteView answer) {
    print_result(request.json ? json::answer(step, answer) : to_hex(answer, " ") + '\n');
  });
  if (apdus.empty() && !request.script) {
    play_standard_input(player);
  } else {
    player.play(steps);
  }
  return EXIT_SUCCESS;
}

}  // namespace softcard
