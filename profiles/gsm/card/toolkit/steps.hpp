// The steps that a menu is made of.
#pragma once

#include "profiles/gsm/card/toolkit/program.hpp"

namespace softcard::gsm::toolkit {

/// What the user has entered so far, by the names that `as` gives.
using Inputs = std::map<std::string, std::string>;

/// With those in place of {their names}. Throws UsageError for an unknown one.
std::string with_inputs(std::string_view pattern, const Inputs& inputs);

class Fields;

struct StepKind {
  std::string_view name;  // The key that makes a step of this kind.
  std::vector<std::string_view> options;
  Bytes (*encode)(const Fields& fields);

  /// The user can come back to it, because it does nothing but show or ask.
  bool is_a_screen = false;
};

const std::vector<StepKind>& step_kinds();

/// Null if no key names a kind.
const StepKind* kind_of(const Part& step);

// The proactive commands. They throw UsageError.
Bytes step_command(const Part& step, const Inputs& inputs);
Bytes menu_command(const Part& program);

/// Of files by their whole paths. Of all, if they are too many for one command.
Bytes refresh_command(const std::vector<Bytes>& files);

}  // namespace softcard::gsm::toolkit
