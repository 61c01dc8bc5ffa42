// Reads the answers in which an eUICC may refuse, and puts its codes into words. Each function
// throws der::Malformed.
#pragma once

#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc::server {

// These take a whole answer. They give the content of a success, and else throw Refused.
der::Element authenticate_response_ok(ByteView answer);
der::Element prepare_download_response_ok(ByteView answer);
der::Element cancel_session_response_ok(ByteView answer);

/// Takes a ProfileInstallationResult, and gives nothing if the profile was installed.
std::optional<std::string> installation_failure(const der::Element& result);

std::string cancellation_words(std::uint32_t reason);
std::string enabling_failure_words(std::uint32_t result);
std::string disabling_failure_words(std::uint32_t result);

}  // namespace softcard::euicc::server
