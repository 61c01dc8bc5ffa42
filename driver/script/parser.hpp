// Scripts: the files of pcsc-tools' scriptor, with expected answers in comments. The prompt's
// words, and the plain lines of GPShell and pySim-shell, may stand among them.
#pragma once

#include "driver/script/line_format.hpp"

namespace softcard {

/// A line without its comment, which starts with # or //.
std::string_view code_of(std::string_view line);

/// Each complaint starts with the place.
class ScriptParser final : public LineFormat {
 public:
  /// A line may also be one of a trace. `slot` chooses among the cards of that.
  explicit ScriptParser(std::optional<unsigned> slot = std::nullopt)
      : slot_(slot), slot_was_chosen_(slot) {}

  Steps feed(std::string_view given, const std::string& where) override;
  bool ended() const override { return ended_; }

  /// Complains about a command that was left unfinished.
  Steps finish() override;

 private:
  void read_code(std::string_view code, const std::string& where, Steps& steps);

  std::string as_script_line(std::string_view line);

  std::optional<unsigned> slot_;
  bool slot_was_chosen_;
  Bytes unfinished_;
  SecuredSend next_secured_;
  std::string unfinished_since_;
  bool has_answer_ = false;
  bool ended_ = false;
};

}  // namespace softcard
