#pragma once

#include <map>

#include "driver/script/step.hpp"

namespace softcard::web {

/// A script as a person reads it: paragraphs under their comments, in acts.
struct Outline {
  struct Command {
    std::size_t line;
    Steps steps;         // With its expected answer.
    std::string client;  // If this is a line "#client NAME".
  };

  struct Paragraph {
    std::size_t first;  // Of the commands.
    std::string title;
    std::vector<std::string> notes;  // The further lines of its comment.
  };

  struct Act {
    std::size_t first;  // Of the paragraphs.
    std::string title;
  };

  /// Throws UsageError for a mistake in it.
  static Outline of(std::string_view text);

  /// The number of the command that follows this paragraph.
  std::size_t end_of(std::size_t paragraph) const {
    return paragraph + 1 < paragraphs.size() ? paragraphs[paragraph + 1].first : commands.size();
  }

  std::vector<std::string> lines;
  std::vector<Command> commands;
  std::vector<Paragraph> paragraphs;
  std::vector<Act> acts;
  /// By path, from comments such as "3F00/4000 (Signature)". No command carries a name.
  std::map<std::string, std::string> file_names;
};

}  // namespace softcard::web
