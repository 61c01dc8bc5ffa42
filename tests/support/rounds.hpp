#pragma once

#include <cstdlib>

namespace softcard::test {

/// How often a test of endurance repeats. `./dev soak` asks for the long form.
inline int rounds(int usual) {
  const char* given = std::getenv("SOFTCARD_ROUNDS");
  return given != nullptr ? std::atoi(given) : usual;
}

}  // namespace softcard::test
