// What a UICC reads from an FCP, beyond the shape of the file.
#pragma once

#include "profiles/gsm/card/fcp.hpp"
#include "profiles/uicc/card/call.hpp"

namespace softcard::uicc {

/// Gives a file the names and the sharing that its FCP has, and a BER-TLV file its room.
void take_identity(File& file, FileId id, const gsm::Fcp& fcp);

/// For CREATE FILE: all that, the rules, and the checks of clause 8.
Refusal furnish_new_file(const Call& call, File& file, const Path& path, const gsm::Fcp& fcp);

}  // namespace softcard::uicc
