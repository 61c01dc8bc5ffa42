// The tags and the result codes of SGP.22 v2.2's ASN.1. Section numbers in profiles/euicc/ are
// those of SGP.22, unless they say otherwise.
#pragma once

#include "card-core/tlv.hpp"

namespace softcard::euicc {

namespace tag {
enum : TlvTag {
  // An ES10 function's response has the tag of its request.
  euicc_info1 = 0xBF20,
  prepare_download = 0xBF21,
  euicc_info2 = 0xBF22,
  list_notification = 0xBF28,
  set_nickname = 0xBF29,
  retrieve_notifications = 0xBF2B,
  profiles_info = 0xBF2D,
  euicc_challenge = 0xBF2E,
  remove_notification = 0xBF30,
  enable_profile = 0xBF31,
  disable_profile = 0xBF32,
  delete_profile = 0xBF33,
  memory_reset = 0xBF34,
  authenticate_server = 0xBF38,
  configured_addresses = 0xBF3C,
  get_eid = 0xBF3E,
  set_default_dp_address = 0xBF3F,
  cancel_session = 0xBF41,
  get_rat = 0xBF43,

  // These make up a bound profile package.
  bound_profile_package = 0xBF36,
  initialise_secure_channel = 0xBF23,
  configure_isdp = 0xBF24,
  store_metadata = 0xBF25,
  replace_session_keys = 0xBF26,
  first_sequence_of_87 = 0xA0,
  sequence_of_88 = 0xA1,
  second_sequence_of_87 = 0xA2,
  sequence_of_86 = 0xA3,
  package_segment = 0x86,
  ciphered_command = 0x87,
  metadata_segment = 0x88,

  installation_result = 0xBF37,
  installation_result_data = 0xBF27,
  notification_metadata = 0xBF2F,

  transaction_id = 0x80,
  signature = 0x5F37,
  one_time_key = 0x5F49,
  tag_list = 0x5C,
  eid = 0x5A,

  // These describe a profile.
  profile_info = 0xE3,
  iccid = 0x5A,
  isdp_aid = 0x4F,
  profile_state = 0x9F70,
  nickname = 0x90,
  provider = 0x91,
  profile_name = 0x92,
  icon_type = 0x93,
  icon = 0x94,
  profile_class = 0x95,
  notification_targets = 0xB6,
  owner = 0xB7,
  dp_proprietary_data = 0xB8,
  policy_rules = 0x99,
};
}

inline const Bytes isdr_aid{0xA0, 0x00, 0x00, 0x05, 0x59, 0x10, 0x10, 0xFF,
                            0xFF, 0xFF, 0xFF, 0x89, 0x00, 0x00, 0x01, 0x00};

inline const Bytes sgp22_version{2, 2, 0};

// 5.7.2 has these values for P1 of STORE DATA.
inline constexpr std::uint8_t more_blocks = 0x11;
inline constexpr std::uint8_t last_block = 0x91;

/// This is the only RemoteOpId.
inline constexpr unsigned install_bound_profile_package = 1;

/// These are bits of RspCapability.
namespace rsp_capability {
enum : std::uint32_t { additional_profile = 1 << 0, test_profiles = 1 << 3 };
}

inline constexpr std::size_t eid_size = 16;
inline constexpr std::size_t iccid_size = 10;
inline constexpr std::size_t challenge_size = 16;
inline constexpr std::size_t longest_transaction_id = 16;

/// A host name has up to 253 characters, and a port may follow it.
inline constexpr std::size_t longest_address = 260;

enum class AuthenticateError : std::uint8_t {
  invalid_certificate = 1,
  invalid_signature = 2,
  unsupported_curve = 3,
  no_session_context = 4,
  invalid_oid = 5,
  challenge_mismatch = 6,
  ci_key_unknown = 7,
  undefined = 127,
};

enum class DownloadError : std::uint8_t {
  invalid_certificate = 1,
  invalid_signature = 2,
  unsupported_curve = 3,
  no_session_context = 4,
  invalid_transaction_id = 5,
  undefined = 127,
};

/// This is the part of a bound profile package at which an installation has failed.
enum class BppCommand : std::uint8_t {
  initialise_secure_channel = 0,
  configure_isdp = 1,
  store_metadata = 2,
  store_metadata2 = 3,
  replace_session_keys = 4,
  load_profile_elements = 5,
};

enum class InstallError : std::uint8_t {
  incorrect_input_values = 1,
  invalid_signature = 2,
  invalid_transaction_id = 3,
  unsupported_crt_values = 4,
  unsupported_remote_operation = 5,
  unsupported_profile_class = 6,
  scp03t_structure_error = 7,
  scp03t_security_error = 8,
  iccid_already_exists = 9,
  insufficient_memory = 10,
  interruption = 11,
  element_processing_error = 12,
  data_mismatch = 13,
  invalid_naa_key = 14,
  ppr_not_allowed = 15,
  unknown = 127,
};

/// Enabling, disabling and deleting a profile end in one of these.
enum class ProfileResult : std::uint8_t {
  ok = 0,
  not_found = 1,
  wrong_state = 2,
  disallowed_by_policy = 3,
  wrong_profile_reenabling = 4,
  cat_busy = 5,
  undefined = 127,
};

}  // namespace softcard::euicc
