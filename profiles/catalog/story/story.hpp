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

/// Tries the script on the blank. Throws Error if there is nothing to tell, or if no commands lead
/// to the described card.
Story story_for(const Template& description, const Settings& settings,
                const Warn& warn = ignore_warning);

}  // namespace softcard
