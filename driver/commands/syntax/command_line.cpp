#include "driver/commands/syntax/command_line.hpp"

#include <algorithm>
#include <iostream>

#include "driver/commands/syntax/syntax.hpp"
#include "softcard/error.hpp"

namespace softcard {

int execute_command_line(Words words) {
  Syntax syntax;
  syntax.command_line = words;
  syntax.app.set_version_flag("--version", "softcard " SOFTCARD_VERSION);
  syntax.app.require_subcommand(0, 1);
  add_image_commands(syntax);
  add_reader_commands(syntax);
  add_steering_commands(syntax);
  add_manual_commands(syntax);

  if (const auto dashes = std::ranges::find(words, "--");
      dashes != words.end() &&
      (words[0] == "run" || syntax.commands_with_rest.contains(words[0]))) {
    syntax.after_dashes.assign(dashes + 1, words.end());
    words.erase(dashes, words.end());
  }
  std::ranges::reverse(words);
  try {
    syntax.app.parse(words);
  } catch (const CLI::ParseError& outcome) {
    if (outcome.get_exit_code() == 0) return syntax.app.exit(outcome);
    const auto named = syntax.app.get_subcommands();
    throw UsageError(outcome.what() +
                     ("; see softcard " + (named.empty() ? "" : named[0]->get_name() + ' ')) +
                     "--help");
  }
  if (syntax.chosen) return syntax.chosen();
  std::cerr << syntax.app.help();
  return wrong_usage;
}

}  // namespace softcard
