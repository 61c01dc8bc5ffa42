#pragma once

#include "card-core/memory.hpp"
#include "card-core/tlv.hpp"

namespace softcard::euicc::package {

/// Both kinds of element have the same steps, under other tags.
enum class StepForm { in_template, generic };

/// Codes the steps that make one file of a card in its standard form, and fill it.
Bytes file_steps(const Memory& form, const Path& path, StepForm step_form);

/// Gives the key references in a directory's PIN status template that a package can have.
Bytes listed_pins(const Memory& form, const Path& directory);

}  // namespace softcard::euicc::package
