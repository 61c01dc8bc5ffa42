#pragma once

#include <variant>

#include "driver/script/pattern.hpp"
#include "profiles/kit/dialect.hpp"

namespace softcard {

struct Step {
  /// Which announced answers another tool would have fetched by itself.
  enum class Fetch { nothing, iso, also_of_sim };

  struct Send {
    Bytes apdu;
    SecuredSend secured;  // Empty for a plain command.
    Fetch fetch = Fetch::nothing;
  };
  /// A line such as "read ADN 3".
  struct Words {
    enum class Verb { select, ls, read, update, verify, unblock };
    Verb verb;
    std::vector<std::string> arguments;
  };
  struct Reset {};
  struct Expect {
    Pattern answer;
  };

  std::variant<Send, Words, Reset, Expect> action;
  std::string where;  // "file:line"
};

using Steps = std::vector<Step>;

/// Throws UsageError if it is too long.
void check_apdu_size(ByteView apdu);

/// Throws UsageError unless it has the size of an APDU.
Step::Send command_step(Bytes apdu, Step::Fetch fetch = Step::Fetch::nothing);

/// A command from a recording. Only its status word is expected, since data may be a random number.
Steps recorded(Bytes apdu, ByteView answer, const std::string& where);

}  // namespace softcard
