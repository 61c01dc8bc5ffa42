#include "profiles/kit/keys/certificates.hpp"

#include <fmt/format.h>
#include <openssl/err.h>
#include <openssl/param_build.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <ctime>

#include "card-core/bytes.hpp"
#include "card-core/crypto/openssl_keys.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/text/values.hpp"

namespace softcard::crypto {
namespace {

/// Gives what a function of OpenSSL prints.
template <class Print>
std::string printed(Print print) {
  const Owned<BIO> sink(BIO_new(BIO_s_mem()), BIO_free_all);
  print(sink.get());
  std::string text(BIO_ctrl_pending(sink.get()), '\0');
  BIO_read(sink.get(), text.data(), static_cast<int>(text.size()));
  return text;
}

std::string text_of(const X509_NAME* name) {
  return printed([&](BIO* sink) {
    X509_NAME_print_ex(sink, name, 0, XN_FLAG_RFC2253 & ~ASN1_STRFLGS_ESC_MSB);
  });
}

Owned<EVP_PKEY> key_object(const RsaFactors& factors) {
  const Owned<OSSL_PARAM_BLD> builder(OSSL_PARAM_BLD_new(), OSSL_PARAM_BLD_free);
  std::vector<Owned<BIGNUM>> numbers;
  const auto add = [&](const char* name, const Bytes& number) {
    numbers.emplace_back(BN_bin2bn(number.data(), static_cast<int>(number.size()), nullptr),
                         BN_clear_free);
    require(OSSL_PARAM_BLD_push_BN(builder.get(), name, numbers.back().get()) == 1, "a key");
  };
  const RsaKey whole = whole_key(factors);
  add(OSSL_PKEY_PARAM_RSA_N, whole.modulus);
  add(OSSL_PKEY_PARAM_RSA_E, whole.public_exponent);
  add(OSSL_PKEY_PARAM_RSA_D, whole.private_exponent);
  for (std::size_t i = 0; i < factors.size(); ++i) add(factor_names.at(i), factors.at(i));
  const Owned<OSSL_PARAM> parameters(OSSL_PARAM_BLD_to_param(builder.get()), OSSL_PARAM_free);
  const Owned<EVP_PKEY_CTX> context(EVP_PKEY_CTX_new_from_name(nullptr, "RSA", nullptr),
                                    EVP_PKEY_CTX_free);
  EVP_PKEY* key = nullptr;
  require(EVP_PKEY_fromdata_init(context.get()) == 1 &&
              EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_KEYPAIR, parameters.get()) == 1,
          "a key");
  return {key, EVP_PKEY_free};
}

/// A backslash makes the character after it a plain one.
std::vector<std::string> split_name(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == separator) {
      parts.emplace_back();
      continue;
    }
    if (text[at] == '\\' && at + 1 < text.size()) ++at;
    parts.back() += text[at];
  }
  return parts;
}

/// Gives the parts, such as "O=Lab", in the order that a certificate has them.
std::vector<std::string> name_parts(std::string_view text) {
  if (text.starts_with('/')) return split_name(text.substr(1), '/');
  if (text.find('=') == text.npos) return split_name("CN=" + std::string(text), '\0');
  std::vector<std::string> parts = split_name(text, ',');
  std::ranges::reverse(parts);
  return parts;
}

bool add_name_part(X509_NAME* name, std::string_view part) {
  constexpr std::size_t longest_abbreviation = 2;
  constexpr int at_the_end = -1;
  const std::size_t equals = part.find('=');
  if (equals == part.npos) return false;
  std::string field(trimmed(part.substr(0, equals)));
  if (field.size() <= longest_abbreviation) {
    std::ranges::transform(field, field.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });
  }
  const Bytes value = to_bytes(trimmed(part.substr(equals + 1)));
  if (value.empty()) return false;
  return X509_NAME_add_entry_by_txt(name, field.c_str(), MBSTRING_UTF8, value.data(),
                                    static_cast<int>(value.size()), at_the_end, 0) == 1;
}

Owned<X509_NAME> parse_name(std::string_view text) {
  Owned<X509_NAME> name(X509_NAME_new(), X509_NAME_free);
  for (const std::string& part : name_parts(text)) {
    if (!add_name_part(name.get(), part))
      throw UsageError(
          "must be a name of up to 64 characters, or parts such as CN=Test user,O=Lab,C=DE");
  }
  return name;
}

/// RFC 5280 wants a positive number, so the top bit is clear and the lowest one set.
std::uint64_t random_serial_number() {
  return (to_number(random_bytes(sizeof(std::uint64_t))) >> 1) | 1;
}

}  // namespace

Certificate described(const X509* certificate) {
  const EVP_PKEY* key = X509_get0_pubkey(certificate);
  std::tm end{};
  ASN1_TIME_to_tm(X509_get0_notAfter(certificate), &end);
  return {
      .der = der_of(i2d_X509, certificate),
      .subject = text_of(X509_get_subject_name(certificate)),
      .issuer = text_of(X509_get_issuer_name(certificate)),
      .valid_until = fmt::format("{}-{:02}-{:02}", end.tm_year + 1900, end.tm_mon + 1, end.tm_mday),
      .key = kind_of(key),
      .modulus = key != nullptr ? number_in(key, OSSL_PKEY_PARAM_RSA_N) : Bytes()};
}

std::optional<Certificate> Certificate::parse(ByteView bytes) {
  const Bytes sequence_with_two_length_bytes{0x30, 0x82};
  if (!starts_with(bytes, sequence_with_two_length_bytes)) return std::nullopt;
  const std::uint8_t* start = bytes.data();
  const Owned<X509> certificate(d2i_X509(nullptr, &start, std::ssize(bytes)), X509_free);
  ERR_clear_error();
  return certificate ? std::optional(described(certificate.get())) : std::nullopt;
}

std::string Certificate::to_pem() const {
  return printed(
      [this](BIO* sink) { PEM_write_bio(sink, PEM_STRING_X509, "", der.data(), std::ssize(der)); });
}

Certificate self_signed(const RsaFactors& key, std::string_view subject) {
  constexpr int days = 3653;
  constexpr int yesterday = -1;
  constexpr int at_the_end = -1;
  const auto check = [](bool succeeded) { require(succeeded, "a certificate"); };
  const Owned<X509_NAME> name = parse_name(subject);
  const Owned<EVP_PKEY> signer = key_object(key);
  const Owned<X509> owner(X509_new(), X509_free);
  X509* made = owner.get();
  const Owned<X509_EXTENSION> not_an_authority(
      X509V3_EXT_conf_nid(nullptr, nullptr, NID_basic_constraints, "CA:FALSE"),
      X509_EXTENSION_free);
  check(made != nullptr);
  check(X509_set_version(made, X509_VERSION_3) == 1);
  check(ASN1_INTEGER_set_uint64(X509_get_serialNumber(made), random_serial_number()) == 1);
  check(X509_set_subject_name(made, name.get()) == 1);
  check(X509_set_issuer_name(made, name.get()) == 1);
  check(X509_time_adj_ex(X509_getm_notBefore(made), yesterday, 0, nullptr) != nullptr);
  check(X509_time_adj_ex(X509_getm_notAfter(made), days, 0, nullptr) != nullptr);
  check(X509_set_pubkey(made, signer.get()) == 1);
  check(X509_add_ext(made, not_an_authority.get(), at_the_end) == 1);
  check(X509_sign(made, signer.get(), EVP_sha256()) > 0);
  return described(made);
}

}  // namespace softcard::crypto
