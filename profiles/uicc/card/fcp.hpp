#pragma once

#include "card-core/memory.hpp"

namespace softcard::uicc {

/// The answer to SELECT (11.1.1.3).
Bytes fcp_of(const Memory& memory, const Path& path);

}  // namespace softcard::uicc
