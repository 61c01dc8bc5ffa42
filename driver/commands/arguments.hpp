// Arguments that several commands take. Failures are thrown as Error.
#pragma once

#include <span>

#include "card-core/memory.hpp"
#include "driver/commands/commands.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

/// From words of the form KEY=VALUE.
Settings parse_settings(std::span<const std::string> assignments);

/// A copy of its memory.
Memory memory_of(const Subject& subject);

}  // namespace softcard
