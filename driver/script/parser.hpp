// Scripts: the files of pcsc-tools' scriptor, with expected answers in comments.
#pragma once

#include <variant>

#include "card-core/text/line_reader.hpp"
#include "driver/script/pattern.hpp"
#include "profiles/catalog/families.hpp"

namespace softcard {

struct Step {
  struct Send {
    Bytes apdu;
    SecuredSend secured;  // Empty for a plain command.
  };
  struct Reset {};
  struct Expect {
    Pattern answer;
  };

  std::variant<Send, Reset, Expect> action;
  std::string where;  // "file:line"
};

using Steps = std::vector<Step>;

/// Takes a script a line at a time. Each complaint is a UsageError that starts with the place.
class ScriptParser {
 public:
  /// A line may also be one of a trace. `slot` chooses among the cards of that.
  explicit ScriptParser(std::optional<unsigned> slot = std::nullopt)
      : slot_(slot), slot_was_chosen_(slot) {}

  Steps feed(std::string_view given, const std::string& where);

  /// Whether the script has said `exit`.
  bool ended() const { return ended_; }

  /// Complains about a command that was left unfinished.
  void finish() const;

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

/// The whole script, so that a mistake in it shows before anything is sent. Throws Error.
Steps read_script(LineReader& lines, std::optional<unsigned> slot = std::nullopt);

}  // namespace softcard
