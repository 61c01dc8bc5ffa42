#pragma once

#include <CLI/CLI.hpp>

#include <functional>
#include <map>
#include <memory>

#include "card-core/text/values.hpp"
#include "driver/commands/commands.hpp"
#include "driver/verbs/command_syntax.hpp"

namespace softcard {

inline constexpr const char* card_help =
    "An image, or a template or description for a fresh card that is thrown away afterwards";
inline constexpr const char* ephemeral_help =
    "Leave images as they are: writes last only until the end";
inline constexpr const char* source_help =
    "A template, or a description in YAML; - for standard input";
inline constexpr const char* secrets_help = "Do not mask PINs and keys";
inline constexpr const char* json_help = "Print JSON";

/// The program's commands and their options.
struct Syntax {
  CLI::App app{"A virtual smart card reader, and cards to put in it.", "softcard"};
  Words command_line;

  /// After parsing, this carries out the command that the user has chosen.
  std::function<int()> chosen;

  /// For these commands, the words after "--" go past CLI11, which may refuse them.
  std::map<std::string, Words*> words_after_dashes;

  /// If this is set, all other commands are left out, since defining them takes time.
  std::optional<std::string> only;

  std::string heading;  // The commands that are added next stand under it in --help.
  std::string name;     // This is the name of the command that is being defined.

  /// Calls `define` for a command of this name, unless that one is left out.
  void offer(std::string_view command, void (*define)(Syntax&)) {
    name = command;
    if (!only || only == name) define(*this);
  }

  bool has_command(std::string_view command) const {
    const auto is_it = [command](const CLI::App* known) { return known->get_name() == command; };
    return !app.get_subcommands(is_it).empty();
  }

  // The rest are for a `define` function.

  CLI::App& add_command(const char* summary, const std::string& examples,
                        std::function<int()> action) {
    CLI::App& command = *app.add_subcommand(name, summary);
    command.group(heading)->footer("Examples:\n" + examples);
    command.callback([this, action = std::move(action)] { chosen = action; });
    return command;
  }

  /// Adds a command that executes a request, and gives both, for the options to be bound.
  template <class Request>
  std::pair<CLI::App&, Request&> add(const char* summary, const std::string& examples) {
    const auto request = std::make_shared<Request>();
    return {add_command(summary, examples, [request] { return execute(*request); }), *request};
  }

  void take_words_after_dashes(Words& destination) { words_after_dashes[name] = &destination; }
};

void add_image_commands(Syntax& syntax);
void add_using_commands(Syntax& syntax);
void add_steering_commands(Syntax& syntax);
void add_reader_commands(Syntax& syntax);
void add_present_command(Syntax& syntax);

/// Defines the command that the verb of the current name describes.
void add_verb_command(Syntax& syntax);

/// Offers the commands of all such verbs that have not been given a place yet.
void add_remaining_verb_commands(Syntax& syntax, bool work_on_images);

/// Adds hidden commands, which print the man page and the words for a shell to complete.
void add_manual_commands(Syntax& syntax);

/// Adds an option that takes one value each time, and so leaves the words after it alone.
inline CLI::Option* add_repeatable(CLI::App& command, const char* name, Words& values,
                                   const char* form, const char* help) {
  return command.add_option(name, values, help)->type_name(form)->allow_extra_args(false);
}

inline CLI::Option* add_settings(CLI::App& command, Words& settings, const char* help) {
  return add_repeatable(command, "--set", settings, "KEY=VALUE", help);
}

inline void add_encoding(CLI::App& command, std::string& encoding) {
  command.add_option("--encoding", encoding, verbs::encoding_help);
}

template <class Slot>
CLI::Option* add_running_slot(CLI::App& command, Slot& slot) {
  return command.add_option("--slot", slot, "The card that is running in this slot")
      ->type_name("N")
      ->check([](const std::string& given) {
        return is_digits(given) ? "" : "give the slot's number, such as 0";
      });
}

}  // namespace softcard
