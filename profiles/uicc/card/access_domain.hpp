// The rights of a script that came over the air, if they are limited (TS 102 226 8.2.1.3.2.5).
#pragma once

#include "card-core/access_rules.hpp"
#include "card-core/apdu.hpp"
#include "profiles/telecom/card/card_rules.hpp"

namespace softcard::uicc {

/// Gives the domain that holds for this command in this directory.
telecom::AccessDomain domain_for(const telecom::RemoteAccess& access, const Command& command,
                                 const Path& directory);

/// The state of the PINs does not count here.
bool domain_meets(std::uint32_t domain, const Condition& condition);

}  // namespace softcard::uicc
