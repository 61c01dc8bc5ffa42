// A download with no LPA and no server: this process plays both, and the card gets real APDUs.
#pragma once

#include <functional>

#include "profiles/euicc/card/protocol/metadata.hpp"
#include "softcard/card.hpp"

namespace softcard::euicc::server {

enum class Afterwards { leave_disabled, enable };

/// The card must have power. No server will be there later, so the profile asks for no
/// notifications, and the download's result is taken off the card. Throws Error.
void download(
    Card& card, Bytes package, Metadata metadata, Afterwards afterwards,
    const std::function<bool()>& is_called_off = [] { return false; });

}  // namespace softcard::euicc::server
