// The tags and fields of SAIP's ASN.1 module, for both reading and writing.
#pragma once

#include "profiles/euicc/card/package/fields.hpp"
#include "profiles/euicc/card/protocol/der.hpp"

namespace softcard::euicc::package {

inline constexpr std::size_t largest_package = 4 << 20;

namespace element {
enum : TlvTag {
  header = 0xA0,
  file_management,
  pin_codes,
  puk_codes,
  aka_parameter,
  cdma_parameter,
  security_domain,
  rfm,
  application,
  non_standard,
  end,
  mf = 0xB0,
  cd,
  telecom,
  usim,
  opt_usim,
  isim,
  opt_isim,
  phonebook,
  gsm_access,
  csim,
  opt_csim,
  eap,
  df_5gs,
  df_saip,
  df_snpn,
  df_5gprose = 0xBF1F,
  iot,
  opt_iot,
};
}

/// Every element but the header starts with these.
namespace common_field {
inline constexpr Field header{0xA0, "its header"};
inline constexpr Field mandated{0x80, "mandated"};
inline constexpr Field identification{0x81, "identification"};
inline constexpr Field template_id{0x81, "templateID"};
inline constexpr Field body{0xA1, "its content"};
}  // namespace common_field

namespace header_field {
inline constexpr Field major_version{0x80, "major-version"};
inline constexpr Field minor_version{0x81, "minor-version"};
inline constexpr Field profile_type{0x82, "profileType", 0, 400};
inline constexpr Field iccid{0x83, "iccid", 10, 10};
inline constexpr Field policy{0x84, "pol"};
inline constexpr Field services{0xA5, "eUICC-Mandatory-services"};
inline constexpr Field templates{0xA6, "eUICC-Mandatory-GFSTEList"};
inline constexpr Field connectivity{0x87, "connectivityParameters"};
inline constexpr Field libraries{0xA8, "eUICC-Mandatory-AIDs"};
}  // namespace header_field

/// These are the fields of ServicesList that the card's own files and keys can call for.
namespace service {
enum : TlvTag {
  usim = 0x81,
  isim,
  csim,
  milenage,
  tuak128,
  multiple_usim = 0x8D,
  multiple_isim,
  multiple_csim,
  tuak256,
  test_algorithm,
  ber_tlv,
  df_link,
  get_identity = 0x95,
  profile_a,
  profile_b,
};
}

namespace fcp_field {
inline constexpr Field descriptor{0x82, "fileDescriptor", 2, 4};
inline constexpr Field id{0x83, "fileID", 2, 2};
inline constexpr Field name{0x84, "dfName", 5, 16};
inline constexpr Field life_cycle{0x8A, "lcsi", 1, 1};
inline constexpr Field rule{0x8B, "securityAttributesReferenced", 1, 3};
inline constexpr Field size{0x80, "efFileSize", 1, 4};
inline constexpr Field pins{0xC6, "pinStatusTemplateDO", 0, 26};
inline constexpr Field short_id{0x88, "shortEFID", 0, 1};
inline constexpr Field details{0xA5, "proprietaryEFInfo"};
inline constexpr Field link{0xC7, "linkPath", 0, 8};

inline constexpr Field special{0xC0, "specialFileInformation", 1, 1};
inline constexpr Field fill_pattern{0xC1, "fillPattern", 1, 200};
inline constexpr Field repeat_pattern{0xC2, "repeatPattern", 1, 200};
inline constexpr Field maximum_size{0x86, "maximumFileSize", 1, 4};

/// This bit of the special information lets a deactivated file be read and updated.
inline constexpr std::uint8_t usable_when_deactivated = 0x40;
}  // namespace fcp_field

/// These are the choices in a template's field.
namespace file_step {
enum : TlvTag { do_not_create = 0x80, descriptor = 0xA1, skip = 0x82, content = 0x83 };
}

/// These are the choices in generic file management.
namespace management_step {
enum : TlvTag { path = 0x80, create = 0x62, skip = 0x02, content = 0x81 };
}

inline constexpr Field file_path_field{management_step::path, "filePath", 0, 8};

namespace pin_field {
inline constexpr Field list{0xA0, "pinconfig"};
inline constexpr Field shared_with{0x81, "filePath", 0, 8};
inline constexpr Field reference{0x80, "keyReference"};
inline constexpr Field value{0x81, "a code's value", 8, 8};
inline constexpr Field puk{0x82, "unblockingPINReference"};
inline constexpr Field attributes{0x83, "pinAttributes"};
inline constexpr Field tries{0x84, "maxNumOfAttemps-retryNumLeft"};
inline constexpr Field puk_tries{0x82, "maxNumOfAttemps-retryNumLeft"};

enum : unsigned { enabled = 1, may_be_changed = 2, may_be_disabled = 4 };
inline constexpr unsigned usual_attributes = 7;
inline constexpr unsigned usual_tries = 0x33;
inline constexpr unsigned usual_puk_tries = 0xAA;
}  // namespace pin_field

namespace aka_field {
inline constexpr Field mapping{0xA0, "mappingParameter"};
inline constexpr Field mapping_options{0x80, "mappingOptions", 1, 1};
inline constexpr Field mapping_source{0x81, "mappingSource", 5, 16};
inline constexpr Field parameters{0xA1, "algoParameter"};
inline constexpr Field algorithm{0x80, "algorithmID"};
inline constexpr Field options{0x81, "algorithmOptions", 1, 1};
inline constexpr Field key{0x82, "key"};
inline constexpr Field opc{0x83, "opc"};
inline constexpr Field rotations{0x84, "rotationConstants", 5, 5};
inline constexpr Field constants{0x85, "xoringConstants", 80, 80};
inline constexpr Field most_uses{0x86, "authCounterMax", 3, 3};
inline constexpr Field iterations{0x87, "numberOfKeccak"};
inline constexpr Field sqn_options{0x82, "sqnOptions", 1, 1};
inline constexpr Field largest_step{0x83, "sqnDelta", 6, 6};
inline constexpr Field age_limit{0x84, "sqnAgeLimit", 6, 6};
inline constexpr Field first_numbers{0xA5, "sqnInit"};

enum : unsigned { milenage = 1, tuak = 2, test_algorithm = 3 };
enum : unsigned { shares_limits = 2, shares_numbers = 4 };
enum : unsigned { no_ak = 1, no_wrap_around = 2, no_step_check = 4, no_age_check = 8 };

/// The options say how often the least size of each result is doubled.
inline constexpr unsigned mac_shift = 3;
inline constexpr unsigned ck_ik_shift = 6;

inline constexpr unsigned index_bits = 5;
}  // namespace aka_field

namespace domain_field {
inline constexpr Field aid{0x4F, "an AID", 5, 16};
inline constexpr Field instance{0xA1, "instance"};
inline constexpr Field keys{0xA2, "keyList"};
inline constexpr Field key_usage{0x95, "keyUsageQualifier", 1, 2};
inline constexpr Field key_id{0x82, "keyIdentifier", 1, 1};
inline constexpr Field key_version{0x83, "keyVersionNumber", 1, 1};
inline constexpr Field key_counter{0x85, "keyCounterValue"};
inline constexpr Field components{der::sequence, "keyComponents"};
inline constexpr Field key_type{0x80, "keyType", 1, 2};
inline constexpr Field key_data{0x86, "keyData"};
inline constexpr Field mac_length{0x87, "macLength"};

// TS 102 225 annex A.1 and GlobalPlatform 11.1.8
enum : std::uint8_t { kic = 1, kid = 2 };
enum : std::uint8_t { des = 0x80, triple_des_cbc = 0x82, aes = 0x88 };
}  // namespace domain_field

namespace rfm_field {
inline constexpr Field tars{0xA0, "tarList"};
inline constexpr Field minimum{0x81, "minimumSecurityLevel", 1, 1};
inline constexpr Field adf{der::sequence, "adfRFMAccess"};
inline constexpr Field adf_aid{0x80, "adfAID", 5, 16};
inline constexpr Field adf_files{0x81, "adfAccessDomain"};
inline constexpr Field adf_administration{0x82, "adfAdminAccessDomain"};

// TS 102 226 8.2.1.3.2.5.1
enum : std::uint8_t { full_access = 0x00, by_rights = 0x02, no_access = 0xFF };
}  // namespace rfm_field

namespace non_standard_field {
inline constexpr Field issuer{0x81, "issuerID"};
inline constexpr Field content{0x82, "content"};
}  // namespace non_standard_field

}  // namespace softcard::euicc::package
