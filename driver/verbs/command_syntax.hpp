// A command of the program that makes one request is described beside its verb, as data.
// driver/commands/ parses its arguments, and takes the request to an image or to a running card.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "driver/reports/json_value.hpp"

namespace softcard::verbs {

inline constexpr const char* encoding_help =
    "The code page of a file that is not Unicode, such as windows-1250";
inline constexpr const char* profile_help =
    "Only this profile of an eUICC; the word enabled names the enabled one";

/// What the user has given to such a command. The maps go by the names of its options.
struct Arguments {
  std::optional<unsigned> slot;

  /// For a command that takes an image, these are the image, unless there is a slot, and the rest.
  std::vector<std::string> words;

  std::map<std::string, std::optional<std::string>> texts;
  std::map<std::string, std::vector<std::string>> lists;
  std::map<std::string, bool> flags;

  /// Gives an empty text for an option that was left out.
  std::string text(const std::string& name) const { return texts.at(name).value_or(""); }

  // These throw UsageError if the user has named neither an image nor a slot.
  void check_names_card() const;
  std::span<const std::string> words_after_image() const;
};

struct Option {
  /// A `list` takes all the words after it. A `repeated` option takes one each time.
  enum class Kind { text, list, repeated, flag };

  const char* name = "";  // A name without dashes is that of a positional argument.
  Kind kind = Kind::text;
  const char* value_name = nullptr;  // The help shows it after the name, as in "--from FILE".
  const char* help = "";
  bool required = false;
  const char* excludes = nullptr;  // This names an earlier option that may not come with it.
};

/// The command has its verb's name and `--slot`. If the verb works on images, it also has WORDS.
struct CommandSyntax {
  const char* summary = "";
  const char* examples = "";
  const char* words_help = "An image, unless there is --slot";
  std::vector<Option> options;

  /// Gives the request, which names its verb but not its card. It runs in the user's process, and
  /// so can read the user's files. Throws Error.
  Json (*make_request)(const Arguments& arguments) = nullptr;

  /// Prints the reply and gives the exit code. Without it, the command prints only the `notes`.
  int (*print_reply)(const Json& reply, const Arguments& arguments) = nullptr;
};

}  // namespace softcard::verbs
