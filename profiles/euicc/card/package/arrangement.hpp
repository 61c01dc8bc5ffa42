// Makes a package's files look like those of the card's own templates, for the tools' sake.
#pragma once

#include "card-core/memory.hpp"

namespace softcard::euicc::package {

/// Gives a name to each file that came without a template and is known all the same.
void name_files(Memory& memory);

/// Of the names that one file has, makes the SIM's the real one. No command can tell.
void move_content_to_sim(Memory& memory);

}  // namespace softcard::euicc::package
