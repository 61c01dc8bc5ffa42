#include "driver/script/prompt.hpp"

#include <editline/readline.h>
#include <fmt/format.h>

#include <cstring>

#include "card-core/text/values.hpp"
#include "driver/script/parser.hpp"
#include "driver/script/player.hpp"
#include "driver/script/short_words.hpp"
#include "driver/system/messages.hpp"

namespace softcard {
namespace {

constexpr const char* help = R"(A0 A4 00 00 02 3F00   an APDU in hex
select 7F20/6F07      each file of a path in turn, or an AID
read [RECORD]         the current file
verify [NAME] PIN     such as: verify 1234, verify pin2 5678
reset
exit                  or Ctrl-D
)";

/// libedit's callbacks take no context.
std::vector<std::string>& vocabulary() {
  static std::vector<std::string> words{"select", "read", "verify", "reset", "help", "exit"};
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

void learn_names(Card& card) {
  auto* local = dynamic_cast<LocalCard*>(&card);
  if (local == nullptr) return;
  for (const auto& [path, file] : local->memory().files)
    vocabulary().push_back(path.is_root() ? path.text() : path.text().substr(5));
  for (const auto& [name, code] : local->memory().codes) vocabulary().push_back(name);
}

std::string explained(const Dialect& dialect, ByteView answer) {
  if (answer.size() < 2) return "the card is mute\n";
  const ByteView data = answer.first(answer.size() - 2);
  return fmt::format("{}{}{}  {}\n", to_hex(data, " "), data.empty() ? "" : "\n",
                     to_hex(answer.last(2), " "), dialect.meaning(status_of(answer)));
}

}  // namespace

void run_prompt(Card& card) {
  const Dialect& dialect = dialect_of(card);
  learn_names(card);
  rl_attempted_completion_function = complete;
  ShortWords words(card, dialect, [&](ByteView command, ByteView answer) {
    print_result(fmt::format("  {}\n{}", to_hex(command, " "), explained(dialect, answer)));
  });
  Player player(card, [&](const Step& step, ByteView answer) {
    print_result(std::holds_alternative<Step::Reset>(step.action)
                     ? to_hex(answer, " ") + "  answer to reset\n"
                     : explained(dialect, answer));
  });
  print_result("Type an APDU, or help.\n");
  for (ScriptParser parser; !parser.ended();) {
    const std::unique_ptr<char, void (*)(void*)> line(readline("> "), std::free);
    if (!line) return print_result("\n");
    // Only in memory, since lines hold PINs.
    if (!trimmed(line.get()).empty()) add_history(line.get());
    try {
      if (is_word(line.get(), "help") || is_word(line.get(), "?")) {
        print_result(help);
      } else if (!words.run(line.get())) {
        player.play(parser.feed(line.get(), "input"));
      }
    } catch (const Error& failure) {
      tell_user(failure.what());
    }
  }
}

}  // namespace softcard
