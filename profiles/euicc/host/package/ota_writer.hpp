#pragma once

#include "profiles/euicc/host/package/element_list.hpp"

namespace softcard::euicc::package {

/// Adds the operator's security domain with the OTA keys, the RFM instances, and the stored
/// elements that belong to no application.
void add_remote_management(ElementList& elements, const Memory& form);

}  // namespace softcard::euicc::package
