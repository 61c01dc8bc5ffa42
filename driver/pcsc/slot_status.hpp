#pragma once

#include <string>

namespace softcard {

struct SlotStatus {
  unsigned slot = 0;
  bool taken = false;

  // Only of a softcard process that this user may talk to.
  std::string card;
  std::string process;
};

}  // namespace softcard
