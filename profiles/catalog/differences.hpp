#pragma once

#include "card-core/memory.hpp"

namespace softcard {

/// Names what a host could tell apart: "the content of 3F00/2FE2", "code pin1", "value ki".
std::vector<std::string> differences(const Memory& one, const Memory& other);

}  // namespace softcard
