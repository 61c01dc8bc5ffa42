#pragma once

#include "card-core/local_card.hpp"
#include "profiles/kit/command_set.hpp"

namespace softcard {

/// Writes a script while it runs it on a blank, so that every expected answer is a real one.
class ScriptWriter {
 public:
  struct Paragraph {
    std::string title;
    std::string file;
    std::vector<Bytes> commands;
    std::string lines;    // They have the commands, each with its expected answer.
    std::string chapter;  // This is the sentence of the chapter that starts here, if one does.

    /// Gives the comment lines that start it.
    std::string heading() const;
    std::string title_and_file() const { return file.empty() ? title : title + ' ' + file; }
  };

  ScriptWriter(std::unique_ptr<LocalCard> blank, const CommandSet& command_set)
      : card_(std::move(blank)), command_set_(command_set) {}

  /// Gives the blank, as far as the script has come.
  const Memory& memory() const { return card_->memory(); }

  /// Starts a paragraph with a plain sentence, and perhaps the file that it is about. It is left
  /// out if no command follows.
  void explain(std::string title, std::string file = "") {
    next_ = {std::move(title), std::move(file)};
  }

  /// Lets the next paragraph start a step of a story, under this sentence for a lay audience. What
  /// comes before the first chapter belongs to it. `text` has no chapters.
  void start_chapter(std::string sentence) { next_chapter_ = std::move(sentence); }

  /// Gives the whole story its title.
  void entitle(std::string title) { title_ = std::move(title); }

  /// Throws Error unless the card accepts the command.
  void send(const Bytes& apdu);

  /// Sends a command that the card may refuse, and gives the answer. The script expects that one.
  Bytes try_out(const Bytes& apdu);

  void reset();

  /// Sends UPDATE BINARY for the current file, wherever `wanted` differs from `now`.
  void update_binary(std::uint8_t cla, ByteView now, ByteView wanted);

  std::string text() const;
  const std::string& title() const { return title_; }
  const std::vector<Paragraph>& paragraphs() const { return paragraphs_; }

 private:
  /// Gives the paragraph that the next command goes into.
  Paragraph& current();

  std::unique_ptr<LocalCard> card_;
  const CommandSet& command_set_;
  std::optional<Paragraph> next_;
  std::vector<Paragraph> paragraphs_;
  std::string next_chapter_;
  std::string title_;
};

/// Gives any text as a line that a script's readers skip.
std::string comment_line(const std::string& text);

/// Gives words such as "the file PUCT" or "the directory 7F22".
std::string kind_and_name(const Path& path, const File& file);

/// Gives text such as "3F00/2FE2 (ICCID)".
std::string title_of(const Path& path, const File& file);

}  // namespace softcard
