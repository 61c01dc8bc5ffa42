#pragma once

#include <chrono>
#include <functional>

#include "profiles/kit/command_set.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// One thing that a card was asked. Every command makes one, so its words are found only on demand.
struct Exchange {
  enum class Kind { command, reset, power_off };

  struct Message {
    Bytes bytes;

    // The bytes in this range are a secret.
    std::size_t secret_from = 0;
    std::size_t secret_to = 0;
    bool masked = false;  // The secret bytes have been overwritten.

    /// Gives `xx` for each masked byte, as in a script's expected answer.
    std::string hex() const;
  };

  Kind kind = Kind::command;
  std::chrono::system_clock::time_point time;
  unsigned slot = 0;
  const CommandSet* command_set = &iso_command_set();
  Message command;
  Message answer;
  bool pulled = false;

  /// If the command was for an application, this is that application's name for it.
  std::string application_command;

  /// A strict card would have refused the command by this rule.
  std::string_view tolerated_rule;

  /// This file was selected afterwards. It is unknown for a card in another program.
  std::optional<Path> current;

  /// The command's bytes at these positions have changed the file.
  std::vector<std::size_t> changed;

  std::string name() const;
  std::string meaning() const;
  bool has_succeeded() const;

  /// Also says what a 63Cx counts. A trace keeps the released words, which programs may look for.
  std::string plain_meaning() const;

  /// Gives the path of the file that the command has touched, or an empty text.
  std::string file() const;

  /// Gives a copy that may be shown, with its secrets masked unless they are asked for.
  Exchange with(Secrets secrets) const;
};

using ExchangeListener = std::function<void(Exchange)>;

}  // namespace softcard
