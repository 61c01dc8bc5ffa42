#pragma once

#include "profiles/catalog/change.hpp"

namespace softcard {

/// Gives the eUICC as it is after a change to one of its profiles. Besides a UICC's settings, the
/// change may have `enabled` and the fields of the profile's record. It makes no notification.
Memory with_changed_profile(Memory card, std::string_view name, Change change, const Warn& warn);

}  // namespace softcard
