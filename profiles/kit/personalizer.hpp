#pragma once

#include "profiles/kit/script_writer.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

enum class Scheme {
  logical,
  physical,
  story,  // It starts from a blank that has only the chip's own, and goes by chapters.
};

/// How commands take a blank to a given card.
struct Personalizer {
  /// Gives the settings that the blank must have been made with, since no command changes them.
  /// For a story, they also take away what the template has of a finished card.
  Settings (*blank_settings)(const Memory& target, Scheme scheme);

  /// Takes the script's blank to the target. Throws Error.
  void (*personalize)(ScriptWriter& script, const Memory& target, Scheme scheme);
};

}  // namespace softcard
