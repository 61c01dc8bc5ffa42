#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::geomem {

const Family& family();

}  // namespace softcard::geomem
