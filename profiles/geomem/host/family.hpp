#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::geomem {

const Family& family();

// picture.cpp
Picture draw(const CardView& view, const Memory& memory);
Vocabulary vocabulary(const Memory& memory);

// personalize.cpp
Settings blank_settings(const Memory& target, Scheme scheme);
void personalize(ScriptWriter& script, const Memory& target, Scheme scheme);

}  // namespace softcard::geomem
