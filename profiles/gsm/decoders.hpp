#pragma once

#include "card-core/memory.hpp"
#include "profiles/view.hpp"

namespace softcard::gsm {

/// What a standard file says. Nothing for any other file, or for content that makes no sense.
Facts decode_file(const Memory& memory, const Path& path);

bool holds_session_key(const Path& path);

}  // namespace softcard::gsm
