#pragma once

#include <random>
#include <stdexcept>
#include <thread>

#include "ifd-handler/wire/deadline.hpp"

namespace softcard::test {

/// For a state that raises no event. Throws after a minute.
template <class Condition>
void await_that(Condition holds) {
  for (const Deadline deadline = Clock::now() + std::chrono::minutes(1); !holds();
       std::this_thread::yield()) {
    if (Clock::now() > deadline) throw std::runtime_error("it has not happened in a minute");
  }
}

/// For a kill: anywhere in the next two steps, if they take as long as those since `start` did.
inline Deadline random_moment(Deadline start, std::size_t steps_done, std::mt19937& random) {
  return Clock::now() + (Clock::now() - start) / steps_done * (random() % 200) / 100;
}

inline void await_moment(Deadline moment) {
  await_that([moment] { return Clock::now() >= moment; });
}

}  // namespace softcard::test
