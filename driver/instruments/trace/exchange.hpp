#pragma once

#include <chrono>
#include <functional>

#include "softcard/bytes.hpp"

namespace softcard {

/// One thing that a card was asked. Secrets are already gone from it, unless they are to be shown.
struct Exchange {
  enum class Kind { command, reset, power_off };

  struct Message {
    Bytes bytes;
    std::size_t masked_from = 0;  // These bytes have been overwritten.
    std::size_t masked_to = 0;

    /// With `xx` for each masked byte, as in a script's expected answer.
    std::string hex() const;
  };

  Kind kind = Kind::command;
  std::chrono::system_clock::time_point time;
  unsigned slot = 0;
  std::string name;
  std::string file;
  Message command;
  Message answer;
  std::string meaning;
  std::vector<std::size_t> changed;  // The bytes of the command that changed the file.
};

using ExchangeListener = std::function<void(const Exchange&)>;

}  // namespace softcard
