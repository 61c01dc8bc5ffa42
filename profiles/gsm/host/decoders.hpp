#pragma once

#include "card-core/memory.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::gsm {

/// What a standard file says. Nothing for any other file, or for content that makes no sense.
Facts decode_file(const Memory& memory, const Path& path);

/// The same for a copy of the file that has this id in that directory of the SIM.
Facts decode_like(const Memory& memory, const Path& path, FileId directory);

/// A key, a session key, or what an imported card keeps its codes in.
bool holds_secret(const Memory& memory, const Path& path);

}  // namespace softcard::gsm
