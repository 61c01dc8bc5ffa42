#include "driver/script/prompt.hpp"

#include <editline/readline.h>
#include <fmt/format.h>

#include <cstring>
#include <utility>

#include "card-core/text/unicode.hpp"
#include "card-core/text/values.hpp"
#include "driver/script/apdu_layout.hpp"
#include "driver/script/lpa/request.hpp"
#include "driver/script/parser.hpp"
#include "driver/script/script_runner.hpp"
#include "driver/script/short_words.hpp"
#include "driver/script/word_forms.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

constexpr const char* help_for_hex = "A0 A4 00 00 02 3F00          an APDU in hex\n";
constexpr const char* help_for_rest = "reset\nexit                         or Ctrl-D\n";

/// libedit's callbacks take no context.
std::vector<std::string>& vocabulary() {
  static std::vector<std::string> words = script_words();
  return words;
}

char* next_completion(const char* start, int attempt) {
  static std::size_t next = 0;
  if (attempt == 0) next = 0;
  while (next < vocabulary().size()) {
    const std::string& word = vocabulary()[next++];
    if (canonical(word).starts_with(canonical(start))) return ::strdup(word.c_str());
  }
  return nullptr;
}

char** complete(const char* start, int /*from*/, int /*to*/) {
  rl_attempted_completion_over = 1;
  return rl_completion_matches(start, next_completion);
}

void learn_names(const Memory& memory) {
  vocabulary().insert(vocabulary().end(), {"help", "exit"});
  for (const std::string_view form : lpa::form_names()) {
    if (std::ranges::count(vocabulary(), form) == 0) vocabulary().emplace_back(form);
  }
  for (const auto& [path, file] : memory.files) {
    constexpr std::string_view master_file = "3F00/";
    vocabulary().push_back(path.is_root() ? path.text() : path.text().substr(master_file.size()));
    if (!file.name.empty() && std::ranges::count(vocabulary(), printable(file.name)) == 0)
      vocabulary().push_back(printable(file.name));
  }
  for (const auto& [name, code] : memory.codes) vocabulary().push_back(name);
}

std::string answer_with_meaning(const CommandSet& command_set, ByteView command, ByteView answer) {
  if (answer.size() < apdu_layout::status_size) return "the card is mute\n";
  const ByteView data = data_of(answer);
  const std::string data_line = data.empty() ? "" : to_hex(data, " ") + '\n';
  const StatusWord status = status_of(answer);
  std::string meaning = counted_meaning(Command::parse(command).value_or(Command()), status);
  if (meaning.empty()) meaning = command_set.meaning(status);
  return fmt::format("{}{}  {}\n", data_line, to_hex(answer.last(apdu_layout::status_size), " "),
                     meaning);
}

}  // namespace

void run_prompt(Card& card, Secrets session_keys) {
  KnownCard known(card);
  known.refresh();
  const CommandSet& command_set = known.command_set();
  learn_names(known.memory());
  rl_attempted_completion_function = complete;
  bool was_shown = false;
  ScriptRunner runner(card, known, [&](const Step& step, const ScriptRunner::Outcome& outcome) {
    for (const std::string& line : outcome.text) print_result(line + '\n');
    if (std::exchange(was_shown, false)) return;
    const auto* send = std::get_if<Step::Send>(&step.action);
    const Bytes command = send != nullptr ? send->apdu : Bytes();
    print_result(std::holds_alternative<Step::Reset>(step.action)
                     ? to_hex(outcome.answer, " ") + "  answer to reset\n"
                     : answer_with_meaning(command_set, command, outcome.rest()));
  });
  runner.words().set_session_keys(session_keys);
  runner.words().listen([&](ByteView command, ByteView answer) {
    print_result(fmt::format("  {}\n{}", to_hex(command, " "),
                             answer_with_meaning(command_set, command, answer)));
    was_shown = true;
  });
  print_result("Type an APDU, or help.\n");
  ScriptParser parser;
  while (!parser.ended()) {
    const std::unique_ptr<char, void (*)(void*)> line(readline("> "), std::free);
    if (!line) {
      print_result("\n");
      return;
    }
    // The history stays in memory, since lines hold PINs. It keeps no key at all.
    const bool is_secret = may_hold_key(line.get()) || parser.is_within_words();
    if (!trimmed(line.get()).empty() && !is_secret) add_history(line.get());
    try {
      if (is_word(line.get(), "help") || is_word(line.get(), "?")) {
        print_result(help_for_hex + help_for_words() + help_for_rest);
      } else {
        runner.run(parser.feed(line.get(), "input"));
      }
    } catch (const Error& failure) {
      was_shown = false;
      tell_user(failure.what());
    }
  }
}

}  // namespace softcard
