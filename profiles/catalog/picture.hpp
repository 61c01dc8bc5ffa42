#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/picture.hpp"

namespace softcard {

Picture picture_of(const Memory& memory);

}  // namespace softcard
