#include "profiles/kit/keys/key_files.hpp"

#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/openssl_keys.hpp"
#include "profiles/kit/setting.hpp"
#include "profiles/kit/small_file.hpp"
#include "profiles/kit/text/line_reader.hpp"
#include "softcard/error.hpp"

namespace softcard::crypto {

namespace {

void add_key(Credentials& found, EVP_PKEY* key) {
  found.key = kind_of(key);
  found.ec = EcKey::from_openssl(key);
  if (EVP_PKEY_is_a(key, "RSA") != 1) return;
  RsaFactors factors;
  for (std::size_t i = 0; i < factors.size(); ++i)
    factors.at(i) = number_in(key, factor_names.at(i));
  if (modulus_of(factors) == number_in(key, OSSL_PKEY_PARAM_RSA_N)) {
    found.rsa = factors;
  } else {
    found.key += factors.front().empty() ? " public" : " multi-prime";
  }
}

[[noreturn]] void refuse_password(const std::string& password) {
  throw UsageError(password.empty() ? "the file needs a password; write it as FILE,password=TEXT"
                                    : "the password is wrong");
}

/// Windows and older programs encrypt with RC2 or single DES.
void load_older_ciphers() {
  [[maybe_unused]] static const OSSL_PROVIDER* const loaded =
      OSSL_PROVIDER_try_load(nullptr, "legacy", 1);
  ERR_clear_error();
}

/// A missing cipher fails like a wrong password, and only OpenSSL's queue of errors tells them
/// apart.
void refuse_if_cipher_is_missing() {
  const char* details = nullptr;
  while (const unsigned long error =
             ERR_get_error_all(nullptr, nullptr, nullptr, &details, nullptr)) {
    if (ERR_GET_LIB(error) != ERR_LIB_EVP || ERR_GET_REASON(error) != ERR_R_UNSUPPORTED) continue;
    // The details read like "..., Algorithm (DES-CBC : 8), Properties ()".
    std::string_view name = details;
    name = name.substr(name.find('(') + 1);
    name = name.substr(0, name.find(' '));
    throw UsageError("the file is encrypted with " + std::string(name) +
                     ", which this OpenSSL lacks; export it again with AES");
  }
}

void free_certificates(STACK_OF(X509) * certificates) {
  sk_X509_pop_free(certificates, X509_free);
}

Credentials from_pkcs12(PKCS12* container, const std::string& password) {
  // The MAC is optional (RFC 7292 4), but OpenSSL 3.0 takes no password without one.
  const bool has_mac = PKCS12_mac_present(container) == 1;
  if (!has_mac) PKCS12_set_mac(container, password.c_str(), -1, nullptr, 0, 1, nullptr);
  EVP_PKEY* key = nullptr;
  X509* certificate = nullptr;
  const Owned<STACK_OF(X509)> others(sk_X509_new_null(), free_certificates);
  STACK_OF(X509)* place_for_others = others.get();
  if (PKCS12_parse(container, password.c_str(), &key, &certificate, &place_for_others) != 1) {
    refuse_if_cipher_is_missing();
    if (!has_mac || PKCS12_verify_mac(container, password.c_str(), -1) != 1)
      refuse_password(password);
    throw UsageError(
        "the file is encrypted in a way that this OpenSSL cannot read; export it again with AES");
  }
  const Owned<EVP_PKEY> key_owner(key, EVP_PKEY_free);
  const Owned<X509> certificate_owner(certificate, X509_free);
  Credentials found;
  if (key != nullptr) add_key(found, key);
  if (certificate != nullptr) found.certificates.push_back(described(certificate));
  // Without a key, OpenSSL counts every certificate among the others.
  for (int i = 0; key == nullptr && i < sk_X509_num(others.get()); ++i)
    found.certificates.push_back(described(sk_X509_value(others.get(), i)));
  return found;
}

Owned<BIO> source_of(ByteView file) {
  return {BIO_new_mem_buf(file.data(), static_cast<int>(file.size())), BIO_free_all};
}

struct PasswordRequest {
  const std::string& password;
  bool was_asked = false;

  static int answer(char* buffer, int size, int /*writes*/, void* self) {
    auto& request = *static_cast<PasswordRequest*>(self);
    request.was_asked = true;
    return static_cast<int>(request.password.copy(buffer, size));
  }
};

std::vector<Certificate> pem_certificates_in(ByteView file, PasswordRequest& request) {
  std::vector<Certificate> certificates;
  const Owned<BIO> source = source_of(file);
  while (true) {
    const Owned<X509> next(
        PEM_read_bio_X509(source.get(), nullptr, PasswordRequest::answer, &request), X509_free);
    if (!next) return certificates;
    certificates.push_back(described(next.get()));
  }
}

Owned<EVP_PKEY> key_in(ByteView file, PasswordRequest& request) {
  EVP_PKEY* key =
      PEM_read_bio_PrivateKey(source_of(file).get(), nullptr, PasswordRequest::answer, &request);
  if (key != nullptr) return {key, EVP_PKEY_free};
  const Owned<OSSL_DECODER_CTX> decoder(
      OSSL_DECODER_CTX_new_for_pkey(&key, nullptr, nullptr, nullptr, 0, nullptr, nullptr),
      OSSL_DECODER_CTX_free);
  OSSL_DECODER_CTX_set_pem_password_cb(decoder.get(), PasswordRequest::answer, &request);
  OSSL_DECODER_from_bio(decoder.get(), source_of(file).get());
  return {key, EVP_PKEY_free};
}

}  // namespace

Credentials read_credentials(ByteView file, const std::string& password) {
  load_older_ciphers();
  const Owned<PKCS12> container(d2i_PKCS12_bio(source_of(file).get(), nullptr), PKCS12_free);
  if (container) return from_pkcs12(container.get(), password);
  if (std::optional<Certificate> certificate = Certificate::parse(file))
    return {.certificates = {*certificate}};
  PasswordRequest request{password};
  Credentials found{.certificates = pem_certificates_in(file, request)};
  const Owned<EVP_PKEY> key = key_in(file, request);
  if (key) add_key(found, key.get());
  // A user who gives no password may want only the certificates beside an encrypted key.
  const bool wants_key = found.certificates.empty() || !password.empty();
  if (!key && request.was_asked && wants_key) {
    refuse_if_cipher_is_missing();
    refuse_password(password);
  }
  ERR_clear_error();
  return found;
}

Credentials credentials_named(std::string_view text) {
  constexpr std::string_view mark = ",password=";
  constexpr std::size_t largest = 1 << 20;
  if (stands_for_no_file(text))
    throw UsageError("give a file or none; a file of that name is written ./" + std::string(text));
  const std::size_t end = std::min(text.find(mark), text.size());
  const std::string path(text.substr(0, end));
  const std::string password(text.substr(std::min(end + mark.size(), text.size())));
  std::optional<std::string> content = start_of_file(path, largest + 1);
  // A user may have given a key's PEM text in place of a path. The message must not repeat it.
  if (!content) throw UsageError("cannot read the file " + path.substr(0, path.find("-----")));
  if (content->size() > largest) throw UsageError(path + " is larger than the limit of 1 MiB");
  constexpr char sequence_tag = 0x30;
  const bool is_der = content->starts_with(sequence_tag);
  if (!is_der) content = LineReader::of_text(path, *content).rest();
  return read_credentials(to_bytes(*content), password);
}

std::optional<RsaKey> rsa_from_pem(std::string_view text) {
  EVP_PKEY* key = nullptr;
  const Owned<OSSL_DECODER_CTX> decoder(
      OSSL_DECODER_CTX_new_for_pkey(&key, "PEM", nullptr, "RSA", 0, nullptr, nullptr),
      OSSL_DECODER_CTX_free);
  const auto* data = reinterpret_cast<const unsigned char*>(text.data());
  std::size_t size = text.size();
  if (!decoder || OSSL_DECODER_from_data(decoder.get(), &data, &size) != 1) return std::nullopt;
  const Owned<EVP_PKEY> owner(key, EVP_PKEY_free);
  return RsaKey{number_in(key, OSSL_PKEY_PARAM_RSA_N), number_in(key, OSSL_PKEY_PARAM_RSA_E),
                number_in(key, OSSL_PKEY_PARAM_RSA_D)};
}

}  // namespace softcard::crypto
