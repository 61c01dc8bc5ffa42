#include "card-core/crypto/key_files.hpp"

#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>

#include "card-core/crypto/openssl_keys.hpp"
#include "softcard/error.hpp"

namespace softcard::crypto {

namespace {

void take_key(Credentials& found, const EVP_PKEY* key) {
  found.key = kind_of(key);
  if (EVP_PKEY_is_a(key, "RSA") != 1) return;
  RsaFactors factors;
  for (std::size_t i = 0; i < factors.size(); ++i)
    factors.at(i) = number_in(key, factor_names.at(i));
  if (modulus_of(factors) == number_in(key, OSSL_PKEY_PARAM_RSA_N))
    found.rsa = factors;
  else
    found.key += factors[0].empty() ? " public" : " multi-prime";
}

[[noreturn]] void refuse_password(const std::string& password) {
  throw UsageError(password.empty() ? "the file needs a password; write it as FILE,password=TEXT"
                                    : "the password is wrong");
}

Credentials from_pkcs12(PKCS12* container, const std::string& password) {
  // Windows and older programs encrypt with RC2.
  [[maybe_unused]] static const OSSL_PROVIDER* const older_ciphers =
      OSSL_PROVIDER_try_load(nullptr, "legacy", 1);
  EVP_PKEY* key = nullptr;
  X509* certificate = nullptr;
  if (PKCS12_parse(container, password.c_str(), &key, &certificate, nullptr) != 1) {
    if (PKCS12_verify_mac(container, password.c_str(), -1) != 1) refuse_password(password);
    throw UsageError(
        "the file is encrypted in a way that this OpenSSL cannot read; export it again with AES");
  }
  const Owned<EVP_PKEY> key_owner(key, EVP_PKEY_free);
  const Owned<X509> certificate_owner(certificate, X509_free);
  Credentials found;
  if (key != nullptr) take_key(found, key);
  if (certificate != nullptr) found.certificates.push_back(described(certificate));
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
  if (const Owned<PKCS12> container{d2i_PKCS12_bio(source_of(file).get(), nullptr), PKCS12_free})
    return from_pkcs12(container.get(), password);
  if (std::optional<Certificate> certificate = Certificate::parse(file))
    return {.certificates = {*certificate}};
  Credentials found;
  PasswordRequest request{password};
  const Owned<BIO> source = source_of(file);
  while (const Owned<X509> next{
      PEM_read_bio_X509(source.get(), nullptr, PasswordRequest::answer, &request), X509_free})
    found.certificates.push_back(described(next.get()));
  const Owned<EVP_PKEY> key = key_in(file, request);
  ERR_clear_error();
  if (key) take_key(found, key.get());
  if (!key && request.was_asked && (found.certificates.empty() || !password.empty()))
    refuse_password(password);
  return found;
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
