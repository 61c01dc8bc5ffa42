#pragma once

#include <map>

#include "driver/script/step.hpp"

namespace softcard::web {

/// A script as a person reads it: paragraphs under their comments, in acts.
struct Outline {
  struct Command {
    std::size_t line;
    Steps steps;         // They include its expected answer.
    std::string client;  // For a line "#client NAME", this is the name.
  };

  struct Paragraph {
    std::size_t first;               // This is an index into `commands`.
    std::string title;               // This is the first line of its comment.
    std::vector<std::string> notes;  // These are the further lines.
    std::string sentence;            // This joins all of those lines that are not indented.
  };

  struct Act {
    std::size_t first;  // This is an index into `paragraphs`.
    std::string title;
  };

  /// Throws UsageError for a mistake in the script.
  static Outline of(std::string_view text);

  /// Gives the index of the command that follows this paragraph.
  std::size_t end_of(std::size_t paragraph) const {
    return paragraph + 1 < paragraphs.size() ? paragraphs[paragraph + 1].first : commands.size();
  }

  std::vector<std::string> lines;
  std::vector<Command> commands;
  std::vector<Paragraph> paragraphs;
  std::vector<Act> acts;
  std::vector<std::string> empty_acts;  // These titles have no command, and so are left out.

  /// No command carries a file's name, so these come from comments such as "3F00/4000 (Signature)".
  std::map<std::string, std::string> file_names;
};

}  // namespace softcard::web
