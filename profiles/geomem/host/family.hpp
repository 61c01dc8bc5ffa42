#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::geomem {

const Family& family();

// personalize.cpp
Settings blank_settings(const Memory& target);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

}  // namespace softcard::geomem
