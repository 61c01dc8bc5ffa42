// For this folder's own files.
#pragma once

#include <fmt/format.h>
#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/evp.h>

#include <array>
#include <memory>

#include "card-core/crypto/certificates.hpp"

namespace softcard::crypto {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

/// In the order of RsaFactors.
inline constexpr std::array factor_names{
    OSSL_PKEY_PARAM_RSA_FACTOR1, OSSL_PKEY_PARAM_RSA_FACTOR2, OSSL_PKEY_PARAM_RSA_EXPONENT1,
    OSSL_PKEY_PARAM_RSA_EXPONENT2, OSSL_PKEY_PARAM_RSA_COEFFICIENT1};

/// Such as "2048-bit RSA".
inline std::string kind_of(const EVP_PKEY* key) {
  return key != nullptr
             ? fmt::format("{}-bit {}", EVP_PKEY_get_bits(key), EVP_PKEY_get0_type_name(key))
             : "unknown";
}

/// Empty if the key has no such number.
inline Bytes number_in(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  if (EVP_PKEY_get_bn_param(key, name, &number) != 1) return {};
  const Owned<BIGNUM> owner(number, BN_clear_free);
  Bytes bytes(BN_num_bytes(number));
  BN_bn2bin(number, bytes.data());
  return bytes;
}

Certificate described(const X509* certificate);

}  // namespace softcard::crypto
