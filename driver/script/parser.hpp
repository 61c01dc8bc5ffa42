// Scripts: the files of pcsc-tools' scriptor, with expected answers in comments. The prompt's
// words, and the plain lines of GPShell and pySim-shell, may stand among them.
#pragma once

#include "driver/script/line_format.hpp"

namespace softcard {

/// Gives a line without its comment, which starts with # or //.
std::string_view code_of(std::string_view line);

/// Reads softcard's own scripts. Each error message starts with the file and the line.
class ScriptParser final : public LineFormat {
 public:
  /// A line may also be one of a trace. `slot` chooses among the cards of that.
  explicit ScriptParser(std::optional<unsigned> slot = std::nullopt,
                        MaskedCommands masked = MaskedCommands::refused)
      : slot_(slot), slot_was_chosen_(slot.has_value()), masked_(masked) {}

  Steps feed(std::string_view given, const std::string& where) override;
  bool ended() const override { return ended_; }

  /// Throws UsageError if a command was left unfinished.
  Steps finish() override;

  /// Whether the last line was one of a word, and has ended in a backslash.
  bool is_within_words() const { return !unfinished_words_.empty(); }

 private:
  void read_code(std::string_view code, const std::string& where, Steps& steps);
  void read_part_of_words(std::string_view code, const std::string& where, Steps& steps);
  void read_comment(std::string_view comment, const std::string& where, Steps& steps);
  bool is_within_command() const { return !unfinished_since_.empty(); }
  Steps read_trace(std::string_view line, const std::string& where);

  std::optional<unsigned> slot_;
  bool slot_was_chosen_;
  MaskedCommands masked_;
  Bytes unfinished_;
  std::string unfinished_words_;
  SecuredSend next_secured_;
  std::string unfinished_since_;
  bool has_answer_ = false;
  bool ended_ = false;
};

}  // namespace softcard
