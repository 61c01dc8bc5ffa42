#pragma once

#include "profiles/catalog/templates.hpp"

namespace softcard {

struct Personalization {
  Settings blank;  // What the blank is made with, on top of the template.
  std::string script;
};

/// Throws Error if no commands lead to that card.
Personalization personalization_for(const Template& description, const Settings& settings,
                                    Scheme scheme);

}  // namespace softcard
