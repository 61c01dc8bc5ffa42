#include "card-core/crypto/x509.hpp"

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/openssl_keys.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/tlv.hpp"

namespace softcard::crypto {
namespace {

constexpr int append_at_end = -1;

Bytes content_of(const ASN1_STRING* string) {
  if (string == nullptr) return {};
  return to_bytes(ByteView(ASN1_STRING_get0_data(string), ASN1_STRING_length(string)));
}

Bytes content_of(const ASN1_OBJECT* oid) {
  return to_bytes(ByteView(OBJ_get0_data(oid), OBJ_length(oid)));
}

std::string part_of(const X509_NAME* name, int kind) {
  const X509_NAME_ENTRY* entry =
      X509_NAME_get_entry(name, X509_NAME_get_index_by_NID(name, kind, -1));
  return entry != nullptr ? to_text(content_of(X509_NAME_ENTRY_get_data(entry))) : "";
}

X509Name parts_of(const X509_NAME* name) {
  return {.organization = part_of(name, NID_organizationName),
          .common_name = part_of(name, NID_commonName),
          .serial_number = part_of(name, NID_serialNumber)};
}

Owned<X509_NAME> name_object(const X509Name& parts) {
  Owned<X509_NAME> name(X509_NAME_new(), X509_NAME_free);
  const auto add = [&](int kind, const std::string& text) {
    if (text.empty()) return;
    const Bytes value = to_bytes(text);
    require(X509_NAME_add_entry_by_NID(name.get(), kind, MBSTRING_UTF8, value.data(),
                                       static_cast<int>(value.size()), append_at_end, 0) == 1,
            "a name");
  };
  add(NID_organizationName, parts.organization);
  add(NID_commonName, parts.common_name);
  add(NID_serialNumber, parts.serial_number);
  return name;
}

template <class Extension>
Owned<Extension> extension_of(const X509* certificate, int kind, void (*release)(Extension*)) {
  return {static_cast<Extension*>(X509_get_ext_d2i(certificate, kind, nullptr, nullptr)), release};
}

void add_extension(X509* certificate, const X509Certificate::Extension& extension) {
  const Owned<ASN1_OCTET_STRING> value(ASN1_OCTET_STRING_new(), ASN1_OCTET_STRING_free);
  ASN1_OCTET_STRING_set(value.get(), extension.value.data(),
                        static_cast<int>(extension.value.size()));
  const Owned<X509_EXTENSION> made(
      X509_EXTENSION_create_by_NID(nullptr, OBJ_sn2nid(extension.name),
                                   extension.is_critical ? 1 : 0, value.get()),
      X509_EXTENSION_free);
  require(made && X509_add_ext(certificate, made.get(), append_at_end) == 1, "an extension");
}

bool allows(X509* certificate, std::uint32_t usage) {
  const std::uint32_t flags = X509_get_extension_flags(certificate);
  ERR_clear_error();
  const bool is_understood = (flags & (EXFLAG_INVALID | EXFLAG_CRITICAL)) == 0;
  const bool states_usage = (flags & EXFLAG_KUSAGE) != 0;
  return is_understood && states_usage && (X509_get_key_usage(certificate) & usage) != 0;
}

}  // namespace

Bytes X509Name::der() const {
  return der_of(i2d_X509_NAME, name_object(*this).get());
}

X509Certificate::X509Certificate(X509* owned, Bytes der)
    : certificate_(owned, X509_free), der_(std::move(der)) {}

std::optional<X509Certificate> X509Certificate::parse(ByteView der) {
  const std::uint8_t* end = der.data();
  Owned<X509> certificate(d2i_X509(nullptr, &end, std::ssize(der)), X509_free);
  ERR_clear_error();
  if (!certificate || end != der.data() + der.size()) return std::nullopt;
  return X509Certificate(certificate.release(), to_bytes(der));
}

X509Certificate X509Certificate::issue(const Request& request, const X509Name& issuer,
                                       const EcKey& issuer_key) {
  enum : TlvTag { octet_string = 0x04, sequence = 0x30, key_identifier = 0x80 };
  constexpr std::size_t serial_number_size = 7;
  const auto check = [](bool succeeded) { require(succeeded, "a certificate"); };
  const Bytes key_id = key_id_of(request.key);
  const Bytes issuer_id = key_id_of(issuer_key);
  const Bytes fingerprint = sha256(join(key_id, request.subject.der()));
  const std::uint64_t serial_number = to_number(ByteView(fingerprint).first(serial_number_size));

  Owned<X509> owner(X509_new(), X509_free);
  X509* made = owner.get();
  check(made != nullptr);
  check(X509_set_version(made, X509_VERSION_3) == 1);
  check(ASN1_INTEGER_set_uint64(X509_get_serialNumber(made), serial_number) == 1);
  check(X509_set_subject_name(made, name_object(request.subject).get()) == 1);
  check(X509_set_issuer_name(made, name_object(issuer).get()) == 1);
  check(ASN1_TIME_set_string_X509(X509_getm_notBefore(made), "20200101000000Z") == 1);
  check(ASN1_TIME_set_string_X509(X509_getm_notAfter(made), "99991231235959Z") == 1);
  check(X509_set_pubkey(made, request.key.openssl()) == 1);
  add_extension(made, {SN_subject_key_identifier, false, tlv(octet_string, key_id)});
  add_extension(
      made, {SN_authority_key_identifier, false, tlv(sequence, tlv(key_identifier, issuer_id))});
  for (const Extension& extension : request.extensions) add_extension(made, extension);
  check(X509_sign(made, issuer_key.openssl(), EVP_sha256()) > 0);
  Bytes der = der_of(i2d_X509, made);
  return X509Certificate(owner.release(), std::move(der));
}

X509Name X509Certificate::subject() const {
  return parts_of(X509_get_subject_name(openssl()));
}

std::optional<EcKey> X509Certificate::key() const {
  return EcKey::from_openssl(X509_get0_pubkey(openssl()));
}

Bytes X509Certificate::key_id() const {
  return content_of(X509_get0_subject_key_id(openssl()));
}

Bytes X509Certificate::issuer_key_id() const {
  return content_of(X509_get0_authority_key_id(openssl()));
}

Bytes X509Certificate::registered_id() const {
  const auto names = extension_of(openssl(), NID_subject_alt_name, GENERAL_NAMES_free);
  for (int index = 0; index < sk_GENERAL_NAME_num(names.get()); ++index) {
    const GENERAL_NAME* name = sk_GENERAL_NAME_value(names.get(), index);
    if (name->type == GEN_RID) return content_of(name->d.registeredID);
  }
  return {};
}

bool X509Certificate::has_policy(std::string_view oid) const {
  const Bytes wanted = encode_oid(std::string(oid));
  const auto policies = extension_of(openssl(), NID_certificate_policies, CERTIFICATEPOLICIES_free);
  for (int index = 0; index < sk_POLICYINFO_num(policies.get()); ++index) {
    if (content_of(sk_POLICYINFO_value(policies.get(), index)->policyid) == wanted) return true;
  }
  return false;
}

std::vector<X509Name> X509Certificate::permitted_names() const {
  const auto constraints = extension_of(openssl(), NID_name_constraints, NAME_CONSTRAINTS_free);
  std::vector<X509Name> names;
  if (!constraints) return names;
  for (int index = 0; index < sk_GENERAL_SUBTREE_num(constraints->permittedSubtrees); ++index) {
    const GENERAL_NAME* base =
        sk_GENERAL_SUBTREE_value(constraints->permittedSubtrees, index)->base;
    if (base->type == GEN_DIRNAME) names.push_back(parts_of(base->d.directoryName));
  }
  return names;
}

bool X509Certificate::may_sign_data() const {
  return allows(openssl(), KU_DIGITAL_SIGNATURE);
}

bool X509Certificate::may_sign_certificates() const {
  const bool is_authority = (X509_get_extension_flags(openssl()) & EXFLAG_CA) != 0;
  return allows(openssl(), KU_KEY_CERT_SIGN) && is_authority;
}

bool X509Certificate::is_signed_by(const EcKey& key) const {
  const int result = X509_verify(openssl(), key.openssl());
  ERR_clear_error();
  return result == 1;
}

Bytes key_id_of(const EcKey& key) {
  return Sha1().with(key.public_point()).digest();
}

Bytes encode_oid(const std::string& dotted) {
  const Owned<ASN1_OBJECT> oid(OBJ_txt2obj(dotted.c_str(), 1), ASN1_OBJECT_free);
  require(oid != nullptr, "an OID");
  return content_of(oid.get());
}

}  // namespace softcard::crypto
