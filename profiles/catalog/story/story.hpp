#pragma once

#include <string>

#include "profiles/catalog/templates.hpp"

namespace softcard {

/// How a card comes to be, told to an audience.
struct Story {
  Memory blank;

  /// It takes the blank to the described card, as one act of a few steps.
  std::string script;
};

}  // namespace softcard
