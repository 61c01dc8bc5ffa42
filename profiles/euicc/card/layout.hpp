// Where an eUICC keeps what is its own. Each profile is a part of its memory.
#pragma once

#include <string>

namespace softcard::euicc {

inline constexpr std::string_view family_name = "euicc";

// A part's name is its ISD-P's number in hex. SGP.02 annex H keeps lower numbers for other domains.
inline constexpr unsigned first_isdp = 0x10;
inline constexpr unsigned last_isdp = 0xFF;

/// Gives the name of the value that has the record of the profile in this part.
inline std::string record_name(const std::string& part) {
  return "profile_" + part;
}

namespace value {

inline constexpr const char* eid = "eid";
inline constexpr const char* default_smdp = "default_smdp";

/// Once an LPA has changed the default address, this has the earlier one, which may be empty.
inline constexpr const char* initial_smdp = "initial_smdp";
inline constexpr const char* root_smds = "root_smds";

/// This has the entries of the rules authorisation table, as GetRAT gives them.
inline constexpr const char* rat = "policy_rules";

// Each of these that the card lacks is the test CI's. The key is its curve, and then its number.
inline constexpr const char* ci_certificate = "ci_certificate";
inline constexpr const char* eum_certificate = "eum_certificate";
inline constexpr const char* euicc_certificate = "euicc_certificate";
inline constexpr const char* euicc_key = "euicc_key";

// These have the name of a part.
inline constexpr const char* enabled = "enabled";
inline constexpr const char* enabled_before_test = "enabled_before_test";

/// A switch to this part waits for REFRESH or a reset. It is empty for a switch to no profile.
inline constexpr const char* switch_to = "switch_to";

inline constexpr const char* notifications = "notifications";
inline constexpr const char* last_notification = "last_notification";

}  // namespace value
}  // namespace softcard::euicc
