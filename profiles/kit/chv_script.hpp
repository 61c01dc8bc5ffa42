// The parts of a personalization script that SIM and GEOMEM share.
#pragma once

#include "profiles/kit/personalizer.hpp"

namespace softcard::en726 {

void refuse_physical(Scheme scheme);

/// Selects each directory from the MF down, and then the file.
void select_path(ScriptWriter& script, std::uint8_t cla, const Path& path);

/// Verifies every code of the blank that grants a level.
void present_codes(ScriptWriter& script, std::uint8_t cla);

/// Gives CHV 1 or 2 the target's value, and enables or disables it.
void change_chv(ScriptWriter& script, std::uint8_t cla, const Memory& target, std::uint8_t number);

/// Does that for both.
void change_chvs(ScriptWriter& script, std::uint8_t cla, const Memory& target);

}  // namespace softcard::en726
