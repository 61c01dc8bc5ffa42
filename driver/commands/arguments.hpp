// Arguments that several commands take. Failures are thrown as Error.
#pragma once

#include <span>

#include "card-core/memory.hpp"
#include "driver/commands/commands.hpp"
#include "driver/control/protocol.hpp"
#include "profiles/kit/setting.hpp"

namespace softcard {

/// From words of the form KEY=VALUE.
Settings parse_settings(std::span<const std::string> assignments);

/// A copy of its memory.
Memory memory_of(const Subject& subject);

/// The words after the image's name.
std::span<const std::string> after_image(const Words& words, std::optional<unsigned> slot);

/// Sends a request about the card in this slot, and gives the reply.
control::Json ask(unsigned slot, control::Json request);

}  // namespace softcard
