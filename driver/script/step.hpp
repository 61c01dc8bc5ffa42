#pragma once

#include <variant>

#include "card-core/pattern.hpp"
#include "profiles/importers/recording/recording.hpp"
#include "profiles/kit/command_set.hpp"

namespace softcard {

struct Step {
  /// Which announced answers another tool would have fetched by itself.
  enum class Fetch { nothing, iso, also_of_sim };

  struct Send {
    Bytes apdu;
    SecuredSend secured;  // It is empty for a plain command.
    Fetch fetch = Fetch::nothing;

    /// A recording also says what the card answered then.
    std::optional<recording::Transfer> recorded;
  };
  /// A line such as "read ADN 3".
  struct Words {
    enum class Verb { select, ls, read, update, verify, unblock, authenticate, lpa };
    Verb verb;
    std::vector<std::string> arguments;
  };
  struct Reset {
    Bytes recorded_atr;
  };
  struct Expect {
    Pattern answer;
  };

  std::variant<Send, Words, Reset, Expect> action;
  std::string where;  // "file:line"
};

using Steps = std::vector<Step>;

/// Throws UsageError if the APDU is too long.
void check_apdu_size(ByteView apdu);

/// Throws UsageError unless the bytes have the size of an APDU.
Step::Send command_step(Bytes apdu, Step::Fetch fetch = Step::Fetch::nothing);

/// Gives the step that repeats a recorded command. `fetch` says what the recording's tool had
/// followed before it wrote the answer down. Throws UsageError.
Step recorded_step(recording::Transfer transfer, const std::string& where,
                   Step::Fetch fetch = Step::Fetch::nothing);

/// A masked command cannot be sent, though an import can do with it.
enum class MaskedCommands { refused, kept };

/// Throws UsageError for a masked command that is to be refused.
void check_masking(const Steps& steps, MaskedCommands masked);

}  // namespace softcard
