// The functions of ES10a, b and c (5.7). Each gives what is inside its response, and throws
// der::Malformed for a request that is not as its type says.
#pragma once

#include "profiles/euicc/card/session.hpp"

namespace softcard::euicc {

struct Call {
  const der::Element& request;
  Memory& chip;
  Session& session;
};

/// Codes the field of a response that says how the function has ended.
template <class Code>
Bytes result_code(TlvTag tag, Code code) {
  return der::number(tag, static_cast<unsigned>(code));
}

// information.cpp
Bytes get_eid(const Call& call);
Bytes get_configured_addresses(const Call& call);
Bytes set_default_dp_address(const Call& call);
Bytes get_euicc_info1(const Call& call);
Bytes get_euicc_info2(const Call& call);
Bytes get_rat(const Call& call);

/// Takes back what an LPA has set. The card must have an initial address.
void reset_default_dp_address(Memory& chip);

// authentication.cpp
Bytes get_euicc_challenge(const Call& call);
Bytes authenticate_server(const Call& call);
Bytes prepare_download(const Call& call);
Bytes cancel_session(const Call& call);

// profile_list.cpp
Bytes get_profiles_info(const Call& call);
Bytes set_nickname(const Call& call);

// profile_states.cpp
Bytes enable_profile(const Call& call);
Bytes disable_profile(const Call& call);
Bytes delete_profile(const Call& call);
Bytes memory_reset(const Call& call);

// notification_list.cpp
Bytes list_notification(const Call& call);
Bytes retrieve_notifications_list(const Call& call);
Bytes remove_notification_from_list(const Call& call);

// loading.cpp

/// Whether a segment of a bound profile package may start with this tag (2.5.5).
bool starts_segment(TlvTag tag);

/// Takes one such segment. The last one, or the first that fails, is answered with the result.
Response load_bound_profile_package(ByteView segment, Memory& chip, Session& session);

}  // namespace softcard::euicc
