#include "driver/commands/syntax/command_line.hpp"

#include <algorithm>
#include <iostream>
#include <sstream>

#include "driver/commands/arguments.hpp"
#include "driver/commands/syntax/syntax.hpp"
#include "profiles/kit/view.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

/// The value would be taken for a file's name or an APDU, and some message would repeat it.
void refuse_split_setting(const Words& words) {
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] == "--set" && !words[i + 1].starts_with('-'))
      parse_settings(std::span(words).subspan(i + 1, 1));
  }
}

/// A word that is left over may be a PIN or a key.
std::string without_secrets(const CLI::ParseError& failure) {
  if (dynamic_cast<const CLI::ExtrasError*>(&failure) == nullptr) return failure.what();
  std::istringstream words(failure.what());
  std::string message;
  for (std::string word; words >> word;) {
    const std::size_t value = word.find('=') + 1;
    const bool is_hex = word.size() >= value + 4 &&
                        word.find_first_not_of("0123456789ABCDEFabcdefx", value) == word.npos;
    message.append(message.empty() ? "" : " ")
        .append(is_hex ? word.substr(0, value) + masked_text : word);
  }
  return message;
}

/// The one that the command line starts with, or else all.
void add_commands(Syntax& syntax) {
  const auto offer_all = [&syntax] {
    add_image_commands(syntax);
    add_reader_commands(syntax);
    add_steering_commands(syntax);
  };
  syntax.only = syntax.command_line.empty() ? "" : syntax.command_line[0];
  offer_all();
  if (!syntax.app.get_subcommands([](CLI::App*) { return true; }).empty()) return;
  syntax.only.reset();
  offer_all();
  add_manual_commands(syntax);
}

/// What is to be done. The parser is gone by then, since `run` would copy it into each fork.
std::function<int()> parse_command_line(Words words) {
  Syntax syntax;
  syntax.command_line = words;
  syntax.app.set_version_flag("--version", "softcard " SOFTCARD_VERSION);
  syntax.app.require_subcommand(0, 1);
  add_commands(syntax);

  if (const auto dashes = std::ranges::find(words, "--");
      dashes != words.end() &&
      (words[0] == "run" || syntax.commands_with_rest.contains(words[0]))) {
    syntax.after_dashes.assign(dashes + 1, words.end());
    words.erase(dashes, words.end());
  }
  refuse_split_setting(words);
  std::ranges::reverse(words);
  try {
    syntax.app.parse(words);
  } catch (const CLI::ParseError& outcome) {
    if (outcome.get_exit_code() == 0) return [code = syntax.app.exit(outcome)] { return code; };
    const auto named = syntax.app.get_subcommands();
    throw UsageError(without_secrets(outcome) +
                     ("; see softcard " + (named.empty() ? "" : named[0]->get_name() + ' ')) +
                     "--help");
  }
  if (syntax.chosen) return syntax.chosen;
  std::cerr << syntax.app.help();
  return [] { return wrong_usage; };
}

}  // namespace

int execute_command_line(Words words) {
  return parse_command_line(std::move(words))();
}

}  // namespace softcard
