#pragma once

#include <chrono>
#include <functional>

#include "profiles/kit/dialect.hpp"
#include "profiles/kit/view.hpp"

namespace softcard {

/// One thing that a card was asked. Every command makes one, so its words are found only on demand.
struct Exchange {
  enum class Kind { command, reset, power_off };

  struct Message {
    Bytes bytes;
    std::size_t secret_from = 0;
    std::size_t secret_to = 0;
    bool masked = false;  // The secret bytes have been overwritten.

    /// With `xx` for each masked byte, as in a script's expected answer.
    std::string hex() const;
  };

  Kind kind = Kind::command;
  std::chrono::system_clock::time_point time;
  unsigned slot = 0;
  const Dialect* dialect = &iso_dialect();
  Message command;
  Message answer;
  bool pulled = false;
  std::string_view kindness;    // The rule by which a strict card would have refused it.
  std::optional<Path> current;  // The selected file afterwards, if the card can be looked into.
  std::vector<std::size_t> changed;  // The bytes of the command that changed the file.

  std::string name() const;
  std::string meaning() const;

  /// Empty for a command that touches none.
  std::string file() const;

  /// As it may be shown.
  Exchange with(Secrets secrets) const;
};

using ExchangeListener = std::function<void(Exchange)>;

}  // namespace softcard
