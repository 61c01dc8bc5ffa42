#pragma once

#include "profiles/family.hpp"

namespace softcard::geomem {

const Family& family();

}  // namespace softcard::geomem
