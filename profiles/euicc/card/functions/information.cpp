// The functions by which a card says what it is.
#include "profiles/euicc/card/functions/functions.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/layout.hpp"

namespace softcard::euicc {
namespace {

namespace uicc_capability {
enum : der::Bits {
  usim = 1 << 1,
  isim = 1 << 2,
  milenage = 1 << 4,
  tuak128 = 1 << 6,
  tuak256 = 1 << 7,
  ber_tlv_files = 1 << 19,
  get_identity = 1 << 22,
  suci_profile_a = 1 << 23,
  suci_profile_b = 1 << 24,
  all = usim | isim | milenage | tuak128 | tuak256 | ber_tlv_files | get_identity | suci_profile_a |
        suci_profile_b,
};
}

ByteView value_or_nothing(const Memory& chip, const char* name) {
  const Bytes* value = chip.values.find(name);
  return value != nullptr ? ByteView(*value) : ByteView();
}

/// The card verifies with its CI's key, and signs for the CI that has certified its EUM.
Bytes ci_key_ids(const Memory& chip) {
  const Identity identity = identity_in(chip);
  return join(tlv(der::group(9), tlv(der::octet_string, identity.ci.key_id())),
              tlv(der::group(10), tlv(der::octet_string, identity.eum.issuer_key_id())));
}

void put_default_address(Memory& chip, Bytes address) {
  if (address.empty()) {
    chip.values.erase(value::default_smdp);
  } else {
    chip.values.put(value::default_smdp, std::move(address));
  }
}

// TS 102 226 8.2.1.7.2. No applets run, so there are none, and no RAM is free for them.
Bytes card_resources(const Memory& chip) {
  TlvBuilder resources;
  resources.add_number(der::field(1), 0);
  resources.add_number(der::field(2), free_memory(chip), 4);
  resources.add_number(der::field(3), 0, 2);
  return resources.bytes();
}

}  // namespace

// 5.7.20
Bytes get_eid(const Call& call) {
  if (call.request.at(tag::tag_list).bytes(1)[0] != tag::eid)
    throw der::Malformed("only the EID can be asked for");
  return tlv(tag::eid, call.chip.value(value::eid));
}

// 5.7.3
Bytes get_configured_addresses(const Call& call) {
  TlvBuilder addresses;
  addresses.add_unless_empty(der::field(0), value_or_nothing(call.chip, value::default_smdp));
  addresses.add(der::field(1), value_or_nothing(call.chip, value::root_smds));
  return addresses.bytes();
}

// 5.7.4: an empty address removes the default.
Bytes set_default_dp_address(const Call& call) {
  const std::string address = call.request.at(der::field(0)).text(longest_address);
  const Bytes earlier = to_bytes(value_or_nothing(call.chip, value::default_smdp));
  if (call.chip.values.find(value::initial_smdp) == nullptr)
    call.chip.values.put(value::initial_smdp, earlier);
  put_default_address(call.chip, to_bytes(address));
  return result_code(der::field(0), 0);
}

void reset_default_dp_address(Memory& chip) {
  put_default_address(chip, chip.value(value::initial_smdp));
  chip.values.erase(value::initial_smdp);
}

// 5.7.8
Bytes get_euicc_info1(const Call& call) {
  return join(tlv(der::field(2), sgp22_version), ci_key_ids(call.chip));
}

// 5.7.8. The card is certified under no protection profile, and by no accredited site.
Bytes get_euicc_info2(const Call& call) {
  const Bytes package_version{2, 3, 1};
  const Bytes firmware_version{1, 0, 0};
  const Bytes protection_profile_version{0, 0, 0};
  const bool has_room = free_part(call.chip) && free_memory(call.chip) > 0;
  der::Bits capabilities = rsp_capability::test_profiles;
  if (has_room) capabilities |= rsp_capability::additional_profile;

  TlvBuilder info;
  info.add(der::field(1), package_version);
  info.add(der::field(2), sgp22_version);
  info.add(der::field(3), firmware_version);
  info.add(der::field(4), card_resources(call.chip));
  info.add_coded(der::bits(der::field(5), uicc_capability::all));
  info.add_coded(der::bits(der::field(8), capabilities));
  info.add_coded(ci_key_ids(call.chip));
  info.add(der::octet_string, protection_profile_version);
  info.add_coded(der::text(der::utf8_string, "none"));
  return info.bytes();
}

// 5.7.22
Bytes get_rat(const Call& call) {
  return tlv(der::group(0), value_or_nothing(call.chip, value::rat));
}

}  // namespace softcard::euicc
