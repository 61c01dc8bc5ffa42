#pragma once

#include "profiles/catalog/story/story.hpp"

namespace softcard {

/// Tells how an eUICC gets its profiles, and switches between them. One that is described without
/// any gets two examples. The script has the profiles' keys in clear. Throws Error if the chip
/// would refuse the downloads.
Story euicc_story(const Template& description, const Settings& settings);

}  // namespace softcard
