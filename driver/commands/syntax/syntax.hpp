#pragma once

#include <CLI/CLI.hpp>

#include <set>

#include "card-core/text/values.hpp"
#include "driver/commands/commands.hpp"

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
  Words after_dashes;
  std::set<std::string>
      commands_with_rest;  // Which get `after_dashes`, since CLI11 may refuse them.
  std::function<int()> chosen;
  std::string job;                  // The heading in --help of the commands that are added next.
  std::optional<std::string> only;  // The others are left out, since defining them takes time.
  const char* name = "";            // Of the command that is being defined.

  void offer(const char* command, void (*define)(Syntax&)) {
    name = command;
    if (!only || only == name) define(*this);
  }

  template <class Request>
  std::pair<CLI::App&, Request&> add(const char* summary, const std::string& examples) {
    auto request = std::make_shared<Request>();
    CLI::App* command =
        app.add_subcommand(name, summary)->group(job)->footer("Examples:\n" + examples);
    if constexpr (requires { request->words; }) commands_with_rest.insert(name);
    command->callback([this, request] {
      if constexpr (std::is_same_v<Request, RunRequest>) request->command = after_dashes;
      if constexpr (std::is_same_v<Request, InsertRequest>) request->command_line = command_line;
      if constexpr (requires { request->words; })
        request->words.insert(request->words.end(), after_dashes.begin(), after_dashes.end());
      chosen = [request] { return execute(*request); };
    });
    return {*command, *request};
  }
};

void add_image_commands(Syntax& syntax);
void add_reader_commands(Syntax& syntax);
void add_steering_commands(Syntax& syntax);

/// Hidden ones, which print the man page and the words for a shell to complete.
void add_manual_commands(Syntax& syntax);

/// An option with one value each time, which leaves the words after it alone.
inline CLI::Option* add_repeatable(CLI::App& command, const char* name, Words& values,
                                   const char* form, const char* help) {
  return command.add_option(name, values, help)->type_name(form)->allow_extra_args(false);
}

inline CLI::Option* add_settings(CLI::App& command, Words& settings, const char* help) {
  return add_repeatable(command, "--set", settings, "KEY=VALUE", help);
}

inline void add_encoding(CLI::App& command, std::string& encoding) {
  command.add_option("--encoding", encoding,
                     "The code page of a file that is not Unicode, such as windows-1250");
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
