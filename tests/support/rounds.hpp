#pragma once

#include <algorithm>
#include <cstdlib>

namespace softcard::test {

/// How often a test of endurance repeats. `./dev soak` asks for the long form.
inline int rounds(int usual) {
  const char* given = std::getenv("SOFTCARD_ROUNDS");
  return given != nullptr ? std::atoi(given) : usual;
}

/// For a test whose rounds take a hundred times as long.
inline int long_rounds(int usual) {
  return std::max(1, rounds(100 * usual) / 100);
}

}  // namespace softcard::test
