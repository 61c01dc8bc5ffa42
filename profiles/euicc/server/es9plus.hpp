// What an LPA and an SM-DP+ say to each other (5.6), apart from how it travels. A field of bytes is
// a whole data object, unless it is a challenge or a transaction's id.
#pragma once

#include "softcard/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard::euicc::server {

struct InitiateAuthenticationRequest {
  Bytes euicc_challenge;
  Bytes euicc_info1;
  std::string smdp_address;
};

struct InitiateAuthenticationResponse {
  Bytes transaction_id;
  Bytes server_signed1;
  Bytes server_signature1;
  Bytes ci_key_id;
  Bytes server_certificate;
};

struct AuthenticateClientResponse {
  Bytes profile_metadata;
  Bytes smdp_signed2;
  Bytes smdp_signature2;
  Bytes smdp_certificate;
};

/// This says what a function has failed on, and why (5.2.6).
struct StatusCode {
  std::string_view subject;
  std::string_view reason;

  bool operator==(const StatusCode&) const = default;
};

namespace status {
inline constexpr StatusCode invalid_request{"1.6", "2.1"};
inline constexpr StatusCode missing_field{"1.6", "2.2"};
inline constexpr StatusCode euicc_has_failed{"8.1", "4.2"};
inline constexpr StatusCode no_room{"8.1", "4.8"};
inline constexpr StatusCode invalid_signature{"8.1", "6.1"};
inline constexpr StatusCode invalid_eum_certificate{"8.1.2", "6.1"};
inline constexpr StatusCode expired_eum_certificate{"8.1.2", "6.3"};
inline constexpr StatusCode invalid_euicc_certificate{"8.1.3", "6.1"};
inline constexpr StatusCode expired_euicc_certificate{"8.1.3", "6.3"};
inline constexpr StatusCode matching_id_refused{"8.2.6", "3.8"};
inline constexpr StatusCode confirmation_code_missing{"8.2.7", "2.2"};
inline constexpr StatusCode confirmation_code_refused{"8.2.7", "3.8"};
inline constexpr StatusCode confirmation_code_tried_too_often{"8.2.7", "6.4"};
inline constexpr StatusCode invalid_oid{"8.8", "3.10"};
inline constexpr StatusCode invalid_address{"8.8.1", "3.8"};
inline constexpr StatusCode no_ci_to_sign_for{"8.8.2", "3.1"};
inline constexpr StatusCode unsupported_version{"8.8.3", "3.1"};
inline constexpr StatusCode no_certificate_for_ci{"8.8.4", "3.7"};
inline constexpr StatusCode unknown_transaction{"8.10.1", "3.9"};
inline constexpr StatusCode unknown_ci{"8.11.1", "3.9"};
}  // namespace status

/// The SM-DP+ has refused a function.
class Refused : public Error {
 public:
  Refused(StatusCode code, const std::string& message) : Error(message), code_(code) {}

  StatusCode code() const { return code_; }

 private:
  StatusCode code_;
};

}  // namespace softcard::euicc::server
