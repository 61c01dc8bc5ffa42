// Each link from the handler's library to an APDU.
#pragma once

#include <string>
#include <vector>

namespace softcard {

struct Finding {
  std::string check;
  bool sound = true;
  std::string detail;  // Of a fault: what is wrong, and what to do.
};

/// Stops at the first fault that makes the later checks pointless.
std::vector<Finding> diagnose();

/// Tells the user why no program would see a card, if none would.
void warn_of_reader_faults();

}  // namespace softcard
