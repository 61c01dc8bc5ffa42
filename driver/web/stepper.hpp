#pragma once

#include "driver/script/parser.hpp"
#include "softcard/card.hpp"

namespace softcard::web {

/// A script that a person runs a command at a time.
class Stepper {
 public:
  Stepper() = default;

  /// Throws Error for a mistake in it.
  explicit Stepper(std::string_view text);

  const std::vector<std::string>& lines() const { return lines_; }

  /// The line of the next command, from 1. At the end it is 0.
  std::size_t next_line() const { return next_ < commands_.size() ? commands_[next_].line : 0; }

  /// Sends the next command. Throws Error, and stays there, if the answer is not the expected one.
  void step(Card& card);
  void rewind() { next_ = 0; }

 private:
  struct Command {
    std::size_t line;
    Steps steps;  // With its expected answer.
  };

  std::vector<std::string> lines_;
  std::vector<Command> commands_;
  std::size_t next_ = 0;
};

}  // namespace softcard::web
