// What the tools do with the parts of a UICC that only a profile package gives it.
#pragma once

#include "profiles/kit/setting.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::uicc {

/// Makes the settings `ki`, `opc` and `algorithm` reach the applications that have their own keys.
void reach_own_keys(Setting& setting);

/// Says how the applications authenticate, where packets go, and what is stored but cannot run.
Facts package_facts(const Memory& memory);

/// Names what a profile package has brought that the card cannot run. It may be empty.
std::string kept_elements_text(const Memory& memory);

}  // namespace softcard::uicc
