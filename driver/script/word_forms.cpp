#include "driver/script/word_forms.hpp"

#include <fmt/format.h>

#include <iterator>
#include <sstream>

#include "card-core/text/values.hpp"
#include "driver/script/authentication/request.hpp"
#include "driver/script/lpa/request.hpp"
#include "driver/script/word_form.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

// The rows have the order of Step::Words::Verb.
// clang-format off
constexpr WordForm word_forms[] = {
  {"select",  "FILE",            1, 1,       "a name such as ADN, a path such as 7F20/6F07, or an AID"},
  {"ls",      "[DIRECTORY]",     0, 1,       "the files in it, or in the current one"},
  {"read",    "[FILE] [RECORD]", 0, 2,       "that file or the current one, decoded"},
  {"update",  "[RECORD] HEX",    1, 1 << 16, "the current file; a short record is filled up with FF"},
  {"verify",  "[NAME] PIN",      1, 2,       "such as: verify 1234, verify pin2 5678"},
  {"unblock", "[NAME] PUK PIN",  2, 3,       "gives a blocked PIN a new value"},
  {"authenticate", "ki=HEX opc=HEX", 0, 1 << 8, "plays the network; op=HEX may stand for opc"},
  {"lpa",     "",                0, SIZE_MAX, ""},  // Its forms have a table of their own.
};
// clang-format on

}  // namespace

std::optional<Step::Words> read_words(std::string_view line) {
  const std::string_view first = line.substr(0, line.find_first_of(" \t"));
  const WordForm* form = std::ranges::find_if(
      word_forms, [&](const WordForm& each) { return is_word(first, each.word); });
  if (form == std::end(word_forms)) return std::nullopt;
  std::istringstream rest{std::string(line.substr(first.size()))};
  Step::Words words{static_cast<Step::Words::Verb>(form - word_forms),
                    {std::istream_iterator<std::string>(rest), {}}};
  form->check_count(words.arguments.size());
  // A script's faults are found before anything is sent.
  if (words.verb == Step::Words::Verb::authenticate)
    authentication::Request::parse(words.arguments);
  if (words.verb == Step::Words::Verb::lpa) lpa::Request::parse(words.arguments);
  return words;
}

bool may_be_continued(std::string_view line) {
  return is_word(line.substr(0, line.find_first_of(" \t")), "lpa");
}

bool may_hold_key(std::string_view line) {
  const std::string text = canonical(line);
  const auto has = [&](std::string_view part) { return text.find(part) != text.npos; };
  // A profile in hex starts with BF25.
  if (may_be_continued(trimmed(line))) return has("download") && has("bf");
  return has("authenticate") || has("ki=") || has("k=") || has("opc=") || has("op=");
}

std::string help_for_words() {
  std::string help;
  for (const WordForm& form : word_forms) {
    if (!form.help.empty()) help += form.help_line();
  }
  return help + lpa::help_for_forms();
}

std::vector<std::string> script_words() {
  std::vector<std::string> words;
  for (const WordForm& form : word_forms) words.emplace_back(form.word);
  words.emplace_back("reset");
  return words;
}

}  // namespace softcard
