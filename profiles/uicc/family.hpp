#pragma once

#include "profiles/family.hpp"

namespace softcard::uicc {

/// A UICC with a USIM and a SIM application.
const Family& family();

}  // namespace softcard::uicc
