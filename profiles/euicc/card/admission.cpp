#include "profiles/euicc/card/admission.hpp"

#include "profiles/euicc/card/layout.hpp"
#include "profiles/telecom/card/codings/identities.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc {
namespace {

constexpr FileId gid1_id = 0x6F3E;
constexpr FileId gid2_id = 0x6F3F;

/// Gives the content of a file of the USIM, or else of the SIM.
ByteView subscription_file(const Memory& content, FileId id) {
  for (const Path& directory : {uicc::path::usim, telecom::path::df_gsm}) {
    if (const File* file = content.files.find(content.resolved(directory.child(id))))
      return file->content;
  }
  return {};
}

std::string imsi_in(const Memory& content) {
  return telecom::decode_imsi(subscription_file(content, telecom::path::imsi.id())).value_or("");
}

// 2.9.2.1: in the table, the digit E stands for any, and so does an empty group id.
bool covers(const OperatorId& allowed, const OperatorId& owner) {
  const auto same_digit = [](char pattern, char digit) {
    return pattern == 'E' || pattern == digit;
  };
  const auto same_group = [](const std::optional<Bytes>& pattern, const std::optional<Bytes>& id) {
    return pattern == Bytes() || pattern == id;
  };
  return std::ranges::equal(to_hex(allowed.mcc_mnc), to_hex(owner.mcc_mnc), same_digit) &&
         same_group(allowed.gid1, owner.gid1) && same_group(allowed.gid2, owner.gid2);
}

der::Bits rules_allowed_for(const Memory& chip, const OperatorId& owner) {
  der::Bits allowed = 0;
  const Bytes* table = chip.values.find(value::rat);
  if (table == nullptr) return allowed;
  for (const der::Element& entry : der::elements_in(*table)) {
    for (const der::Element& listed : entry.at(der::group(1)).children()) {
      if (covers(OperatorId::decode(listed), owner)) allowed |= entry.at(der::field(0)).bits();
    }
  }
  return allowed;
}

bool has_operational_profile(const Memory& chip) {
  return std::ranges::any_of(profiles_in(chip), [](const Profile& profile) {
    return profile.metadata.profile_class == ProfileClass::operational;
  });
}

// 2.9.3.1
bool allows_rules(const Memory& chip, const Metadata& metadata) {
  const der::Bits rules = metadata.policy_rules & ~policy_rule::update_control;
  if (rules == 0) return true;
  if (!metadata.owner || (rules & ~rules_allowed_for(chip, *metadata.owner)) != 0) return false;
  return (rules & policy_rule::no_disabling) == 0 || !has_operational_profile(chip);
}

bool is_owned_by(const Memory& content, const OperatorId& owner) {
  std::string digits = telecom::decode_plmn(owner.mcc_mnc).value_or("");
  std::erase(digits, '-');
  const auto has_group = [&](const std::optional<Bytes>& id, FileId file) {
    return !id || starts_with(subscription_file(content, file), *id);
  };
  return !digits.empty() && imsi_in(content).starts_with(digits) &&
         has_group(owner.gid1, gid1_id) && has_group(owner.gid2, gid2_id);
}

/// The key is that of TS 34.108, or has no bits set but its last 32.
bool is_test_key(ByteView key) {
  static const Bytes of_test_usim = from_hex("000102030405060708090A0B0C0D0E0F");
  constexpr std::size_t free_bytes = 4;
  if (std::ranges::equal(key, of_test_usim)) return true;
  return key.size() >= free_bytes && all_equal(key.first(key.size() - free_bytes), 0);
}

// 2.4.5.3: a test profile must be of no use in a real network.
bool has_only_test_keys(const Memory& content) {
  constexpr std::string_view test_network = "00101";
  if (imsi_in(content).starts_with(test_network)) return true;
  return std::ranges::all_of(content.files.rows(), [&](const Memory::FileEntry& entry) {
    if (!uicc::is_application(entry.second)) return true;
    const auto keys = uicc::credentials_of(content, entry.first, uicc::SecurityContext::umts);
    return !keys || keys->keys.algorithm == "xor" || is_test_key(keys->keys.ki);
  });
}

}  // namespace

std::optional<InstallError> check_metadata(const Memory& chip, const Metadata& metadata) {
  if (metadata.profile_class > ProfileClass::operational)
    return InstallError::unsupported_profile_class;
  if (profile_with_iccid(chip, metadata.iccid)) return InstallError::iccid_already_exists;
  if (!allows_rules(chip, metadata)) return InstallError::ppr_not_allowed;
  return std::nullopt;
}

std::optional<InstallError> check_content(const Memory& chip, const Metadata& metadata,
                                          const Memory& content) {
  if (!has_room_for(chip, content)) return InstallError::insufficient_memory;
  if (iccid_in(content) != metadata.iccid) return InstallError::data_mismatch;
  if (metadata.owner && !is_owned_by(content, *metadata.owner)) return InstallError::data_mismatch;
  if (metadata.profile_class == ProfileClass::test && !has_only_test_keys(content))
    return InstallError::invalid_naa_key;
  return std::nullopt;
}

Bytes iccid_in(const Memory& content) {
  const File* file = content.files.find(telecom::path::iccid);
  return file != nullptr && file->content.size() == iccid_size ? file->content : Bytes();
}

std::optional<OperatorId> operator_in(const Memory& content) {
  const ByteView data = subscription_file(content, telecom::path::administrative_data.id());
  const std::size_t size = telecom::mcc_size + (telecom::mnc_length_in(data) == 3 ? 3 : 2);
  const std::string imsi = imsi_in(content);
  if (imsi.size() < size) return std::nullopt;
  return OperatorId{.mcc_mnc = telecom::encode_plmn(imsi.substr(0, size))};
}

}  // namespace softcard::euicc
