#include "profiles/euicc/card/protocol/test_ci.hpp"

#include <map>
#include <mutex>

#include "card-core/crypto/primitives.hpp"

namespace softcard::euicc::test_ci {
namespace {

using crypto::X509Name;
using Extension = X509Certificate::Extension;

const std::string organization = "softcard";
const X509Name ci_name{organization, "softcard test CI"};
const X509Name eum_name{organization, "softcard test EUM"};

// RFC 5280 4.2.1.3
enum : der::Bits { digital_signature = 1 << 0, key_cert_sign = 1 << 5, crl_sign = 1 << 6 };

// RFC 5280 4.2.1.6
enum : TlvTag { dns_name = 0x82, directory_name = 0xA4, ip_address = 0x87, registered_id = 0x88 };

EcKey key_for(const X509Name& name) {
  const Bytes number = crypto::sha256(to_bytes(name.common_name));
  return EcKey::from_private(crypto::Curve::p256, number).value();
}

Extension key_usage(der::Bits usage) {
  return {"keyUsage", true, der::bits(der::bit_string, usage)};
}

// A TLS client refuses a critical policy that it does not know.
Extension role_extension(Role role) {
  const Bytes policy = tlv(der::sequence, tlv(der::oid, crypto::encode_oid(policy_of(role))));
  return {"certificatePolicies", role != Role::dp_tls, tlv(der::sequence, policy)};
}

Extension authority(ByteView path_length) {
  const Bytes value = der::wrap(der::sequence, der::flag(der::boolean, true), path_length);
  return {"basicConstraints", true, value};
}

Extension smdp_names(ByteView others = {}) {
  const Bytes oid = tlv(registered_id, crypto::encode_oid(smdp_oid));
  return {"subjectAltName", false, der::wrap(der::sequence, others, oid)};
}

Extension eids_starting_with(const std::string& digits) {
  const X509Name start{.organization = organization, .serial_number = digits};
  const Bytes subtree = tlv(der::sequence, tlv(directory_name, start.der()));
  return {"nameConstraints", true, tlv(der::sequence, tlv(der::group(0), subtree))};
}

Signer certify(const X509Name& name, std::vector<Extension> extensions,
               const X509Name& issuer = ci_name) {
  const EcKey key = key_for(name);
  return {key, X509Certificate::issue({name, key, std::move(extensions)}, issuer, key_for(issuer))};
}

Signer certify_smdp(const char* common_name, Role role) {
  return certify({organization, common_name},
                 {key_usage(digital_signature), role_extension(role), smdp_names()});
}

Signer certify_tls_server() {
  const Bytes hosts = join(der::text(dns_name, "localhost"), tlv(ip_address, Bytes{127, 0, 0, 1}));
  const Bytes server_authentication = tlv(der::oid, crypto::encode_oid("1.3.6.1.5.5.7.3.1"));
  const Extension purpose{"extendedKeyUsage", true, tlv(der::sequence, server_authentication)};
  return certify(
      {organization, "softcard test DPtls"},
      {key_usage(digital_signature), purpose, role_extension(Role::dp_tls), smdp_names(hosts)});
}

Identity new_identity(const std::string& eid) {
  constexpr std::size_t issuer_digits = 8;
  const Signer eum = certify(eum_name, {key_usage(key_cert_sign), role_extension(Role::eum),
                                        authority(der::number(der::integer, 0)),
                                        eids_starting_with(eid.substr(0, issuer_digits))});
  const X509Name name{organization, "softcard test eUICC " + eid, eid};
  return {.ci = ci().certificate,
          .eum = eum.certificate,
          .euicc =
              certify(name, {key_usage(digital_signature), role_extension(Role::euicc)}, eum_name)};
}

}  // namespace

const Signer& ci() {
  static const Signer signer = certify(
      ci_name, {key_usage(key_cert_sign | crl_sign), role_extension(Role::ci), authority({})});
  return signer;
}

const Signer& dp_auth() {
  static const Signer signer = certify_smdp("softcard test DPauth", Role::dp_auth);
  return signer;
}

const Signer& dp_pb() {
  static const Signer signer = certify_smdp("softcard test DPpb", Role::dp_pb);
  return signer;
}

const Signer& dp_tls() {
  static const Signer signer = certify_tls_server();
  return signer;
}

// A test suite makes many cards with one EID, and issuing takes longer than making a card.
Identity identity_of(ByteView eid) {
  constexpr std::size_t most_kept = 64;
  static std::mutex mutex;
  static std::map<std::string, Identity> issued;
  const std::lock_guard lock(mutex);
  const std::string digits = to_hex(eid);
  if (!issued.contains(digits)) {
    if (issued.size() == most_kept) issued.clear();
    issued.emplace(digits, new_identity(digits));
  }
  return issued.at(digits);
}

}  // namespace softcard::euicc::test_ci
