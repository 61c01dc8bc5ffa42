// The commands of ES8+ (5.5), which come inside a bound profile package. Each gives nothing, or the
// failure that ends the installation. They throw der::Malformed.
#pragma once

#include "profiles/euicc/card/session.hpp"

namespace softcard::euicc {

struct InstallFailure {
  InstallError reason;
  Bytes package_response;  // For an element that has failed, this is an EUICCResponse.
};

using Outcome = std::optional<InstallFailure>;

Outcome initialise_secure_channel(const der::Element& request, const Memory& chip,
                                  Transaction& transaction);

// These take what the segments of their sequence have brought.
Outcome configure_isdp(const Memory& chip, Loading& loading);
Outcome store_metadata(const Memory& chip, Loading& loading);
Outcome replace_session_keys(Loading& loading);
Outcome load_profile_elements(Memory& chip, Loading& loading);

/// Signs the ProfileInstallationResult (2.5.6), keeps it as a notification, and gives it.
Bytes conclude_installation(Memory& chip, const Transaction& transaction, const Outcome& outcome);

}  // namespace softcard::euicc
