// The first element of a package.
#pragma once

#include "profiles/euicc/card/package/fields.hpp"
#include "profiles/uicc/card/kept_elements.hpp"

namespace softcard::euicc::package {

/// Refuses a version or a template that the card lacks.
void check_header(const Fields& header);

/// Gives the header's fields that nothing on the card follows from, if there are any.
std::optional<uicc::KeptElement> rest_of_header(const Fields& header);

/// Gives EF ICCID the header's number if the package has left the file empty.
void take_iccid(Memory& memory, const Fields& header);

}  // namespace softcard::euicc::package
