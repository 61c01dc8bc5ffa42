// The ISD-R, which is the application through which an LPA manages the card.
#pragma once

#include <functional>

#include "profiles/applications/card/directory.hpp"
#include "profiles/euicc/card/session.hpp"

namespace softcard::euicc {

/// Other applications work on the enabled profile. The ISD-R works on the whole chip.
struct Chip {
  Memory& memory;
  Session& session;
};

/// It asks for the chip at each command.
applications::Directory::Entry make_isdr(std::function<Chip()> chip);

}  // namespace softcard::euicc
