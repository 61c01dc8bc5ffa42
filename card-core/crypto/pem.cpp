#include "card-core/crypto/pem.hpp"

#include <openssl/core_names.h>
#include <openssl/decoder.h>

#include <memory>

#include "card-core/crypto/openssl_keys.hpp"

namespace softcard::crypto {

std::optional<RsaKey> rsa_from_pem(std::string_view text) {
  EVP_PKEY* key = nullptr;
  const std::unique_ptr<OSSL_DECODER_CTX, void (*)(OSSL_DECODER_CTX*)> decoder(
      OSSL_DECODER_CTX_new_for_pkey(&key, "PEM", nullptr, "RSA", 0, nullptr, nullptr),
      OSSL_DECODER_CTX_free);
  const auto* data = reinterpret_cast<const unsigned char*>(text.data());
  std::size_t size = text.size();
  if (!decoder || OSSL_DECODER_from_data(decoder.get(), &data, &size) != 1) return std::nullopt;
  const std::unique_ptr<EVP_PKEY, void (*)(EVP_PKEY*)> owner(key, EVP_PKEY_free);
  return RsaKey{number_in(key, OSSL_PKEY_PARAM_RSA_N), number_in(key, OSSL_PKEY_PARAM_RSA_E),
                number_in(key, OSSL_PKEY_PARAM_RSA_D)};
}

}  // namespace softcard::crypto
