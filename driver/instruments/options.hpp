#pragma once

#include <optional>
#include <string>
#include <vector>

namespace softcard {

struct InstrumentOptions {
  std::optional<std::string> trace;
  std::vector<std::string> faults;
  bool json = false;
  bool show_secrets = false;
};

}  // namespace softcard
