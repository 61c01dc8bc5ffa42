#include "driver/commands/syntax/command_line.hpp"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "driver/commands/arguments.hpp"
#include "driver/commands/syntax/syntax.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/kit/view.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

/// In `--set pin1 1234`, the value would be taken for a file's name or an APDU, and some message
/// would repeat it.
void refuse_split_setting(const Words& words) {
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const bool lacks_value = words[i + 1].find('=') == std::string::npos;
    if (words[i] == "--set" && !words[i + 1].starts_with('-') && lacks_value)
      parse_settings(std::span(words).subspan(i + 1, 1));
  }
}

/// In `new usim pin1=1234`, the setting would be taken for the image's name.
void refuse_setting_without_option(const Words& words) {
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i].starts_with("authenticate")) return;  // This word of `send` has keys of its own.
    const std::size_t equals = words[i].find('=');
    if (equals == std::string::npos || words[i - 1].starts_with("--")) continue;
    const std::string name = words[i].substr(0, equals);
    const bool may_be_file =
        words[i].find_first_of("./") != std::string::npos || ::access(words[i].c_str(), F_OK) == 0;
    if (!may_be_file && is_setting_of_any_family(name))
      throw UsageError("give each setting its own --set, as in --set " + name + "=VALUE");
  }
}

/// Is called for the words that a command has no use for.
void refuse_setting_as_option(const Words& words) {
  for (const std::string& word : words) {
    if (!word.starts_with("--")) continue;
    const std::string name = word.substr(0, word.find('=')).substr(2);
    if (is_setting_of_any_family(name))
      throw UsageError("there is no option --" + name + "; write --set " + name + "=VALUE");
  }
}

bool takes_settings(const Syntax& syntax, const std::string& command) {
  if (!syntax.has_command(command)) return false;
  return syntax.app.get_subcommand(command)->get_option_no_throw("--set") != nullptr;
}

/// Masks a word, or its value after "=", if that could be a PIN or a key.
std::string masked_if_secret(const std::string& word) {
  constexpr std::size_t shortest_secret = 4;
  const std::size_t equals = word.find('=');
  const std::size_t start = equals == word.npos ? 0 : equals + 1;
  const std::string value = word.substr(start);
  const bool is_hex = value.find_first_not_of("0123456789ABCDEFabcdefx") == value.npos;
  if (!is_hex || value.size() < shortest_secret) return word;
  return word.substr(0, start) + masked_text;
}

/// CLI11 repeats the words that are left over, and one of them may be a secret.
std::string without_secrets(const CLI::ParseError& failure) {
  if (dynamic_cast<const CLI::ExtrasError*>(&failure) == nullptr) return failure.what();
  std::istringstream words(failure.what());
  std::string message;
  for (std::string word; words >> word;) {
    if (!message.empty()) message += ' ';
    message += masked_if_secret(word);
  }
  return message;
}

std::string help_command(const CLI::App& app) {
  const std::vector<CLI::App*> named = app.get_subcommands();
  if (named.empty()) return "softcard --help";
  return "softcard " + named.front()->get_name() + " --help";
}

void offer_commands(Syntax& syntax) {
  add_image_commands(syntax);
  add_using_commands(syntax);
  add_steering_commands(syntax);
  add_reader_commands(syntax);
}

/// Defines only the command that the line starts with. If there is no such command, it defines all.
void add_commands(Syntax& syntax, const std::string& first_word) {
  syntax.only = first_word;
  offer_commands(syntax);
  if (syntax.has_command(first_word)) return;
  syntax.only.reset();
  offer_commands(syntax);
  add_manual_commands(syntax);
  syntax.app.footer(
      "Give a card's settings as --set KEY=VALUE; `softcard templates NAME` lists them.\n"
      "`softcard COMMAND --help` has a command's options and examples.");
}

/// Removes "--" and the words after it, and gives those words.
Words split_at_dashes(Words& words) {
  const auto dashes = std::ranges::find(words, "--");
  if (dashes == words.end()) return {};
  Words rest(dashes + 1, words.end());
  words.erase(dashes, words.end());
  return rest;
}

/// Gives what is to be done. The parser is gone by then, since `run` would copy it into each fork.
std::function<int()> parse_command_line(Words words) {
  const std::string first_word = words.empty() ? "" : words.front();
  Syntax syntax;
  syntax.command_line = words;
  syntax.app.set_version_flag("--version", "softcard " SOFTCARD_VERSION);
  syntax.app.require_subcommand(0, 1);
  add_commands(syntax, first_word);

  Words rest;
  if (syntax.words_after_dashes.contains(first_word)) rest = split_at_dashes(words);
  refuse_split_setting(words);
  const bool has_settings = takes_settings(syntax, first_word);
  if (has_settings && first_word != "set") refuse_setting_without_option(words);
  std::ranges::reverse(words);  // CLI11 takes them from the back.
  try {
    syntax.app.parse(words);
  } catch (const CLI::ParseError& outcome) {
    if (has_settings && outcome.get_exit_code() != 0)
      refuse_setting_as_option(syntax.app.remaining(/*recurse=*/true));
    if (outcome.get_exit_code() != 0)
      throw UsageError(without_secrets(outcome) + "; see " + help_command(syntax.app));
    const int code = syntax.app.exit(outcome);  // This prints the help or the version.
    return [code] { return code; };
  }
  for (std::string& word : rest)
    syntax.words_after_dashes.at(first_word)->push_back(std::move(word));

  if (syntax.chosen) return syntax.chosen;
  std::cerr << syntax.app.help();
  return [] { return wrong_usage; };
}

}  // namespace

int execute_command_line(Words words) {
  const std::function<int()> command = parse_command_line(std::move(words));
  return command();
}

}  // namespace softcard
