// Which profiles a card takes, however they come.
#pragma once

#include "profiles/euicc/card/profiles.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"

namespace softcard::euicc {

/// 5.5.3 checks the metadata before any of the profile has come.
std::optional<InstallError> check_metadata(const Memory& chip, const Metadata& metadata);

/// 5.5.5 checks the profile's files and keys against its metadata.
std::optional<InstallError> check_content(const Memory& chip, const Metadata& metadata,
                                          const Memory& content);

/// Gives the profile's ICCID as its EF ICCID has it, or no bytes.
Bytes iccid_in(const Memory& content);

/// Gives the operator that the profile's IMSI names.
std::optional<OperatorId> operator_in(const Memory& content);

}  // namespace softcard::euicc
