#pragma once

#include <functional>

#include "softcard/cards.hpp"

namespace softcard::test {

/// Sends commands in hex, and gives the last answer in hex.
inline std::string send(Card& card, std::initializer_list<std::string> commands) {
  std::string answer;
  for (const std::string& command : commands) answer = to_hex(card.transmit(from_hex(command)));
  return answer;
}

inline std::string send(Card& card, const std::string& command) {
  return send(card, {command});
}

/// The message of the Error that the action throws.
inline std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& failure) {
    return failure.what();
  }
  return "no error";
}

}  // namespace softcard::test
