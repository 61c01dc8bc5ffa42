#pragma once

#include "profiles/kit/family.hpp"

namespace softcard::uicc {

/// A UICC with a USIM and a SIM application.
const Family& family();

}  // namespace softcard::uicc
