#pragma once

#include "profiles/kit/schema.hpp"

namespace softcard::applications {

/// Gives the sections `applications` and `ara_m_rules`. docs/cards/applications.md is the
/// reference.
std::vector<Section> sections();

/// Throws UsageError.
Bytes parse_aid(std::string_view text);

/// Takes data and a status word. Throws UsageError unless a card could give that.
void check_answer(ByteView answer);

/// Throws UsageError if the card's raw values do not hold what those sections would write.
void check_values(Memory& memory);

}  // namespace softcard::applications
