#pragma once

#include "driver/web/stepper.hpp"

namespace softcard::web {

/// What `--script` and `--client` have named.
struct GivenScripts {
  /// Warns now of what would otherwise show only during a talk. Throws Error.
  static GivenScripts read(const std::vector<std::string>& files,
                           const std::vector<std::string>& client_words);

  std::vector<Outline> outlines;
  Clients clients;
};

}  // namespace softcard::web
