// These helpers are for the code that calls OpenSSL.
#pragma once

#include <fmt/format.h>
#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/evp.h>

#include <algorithm>
#include <array>
#include <memory>

#include "softcard/bytes.hpp"

namespace softcard::crypto {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

/// These are OpenSSL's names for the numbers of RsaFactors, in their order.
inline constexpr std::array factor_names{
    OSSL_PKEY_PARAM_RSA_FACTOR1, OSSL_PKEY_PARAM_RSA_FACTOR2, OSSL_PKEY_PARAM_RSA_EXPONENT1,
    OSSL_PKEY_PARAM_RSA_EXPONENT2, OSSL_PKEY_PARAM_RSA_COEFFICIENT1};

/// Gives a text such as "2048-bit RSA".
inline std::string kind_of(const EVP_PKEY* key) {
  if (key == nullptr) return "unknown";
  return fmt::format("{}-bit {}", EVP_PKEY_get_bits(key), EVP_PKEY_get0_type_name(key));
}

/// Calls one of OpenSSL's functions i2d_TYPE.
template <class Object>
Bytes der_of(int (*encode)(const Object*, unsigned char**), const Object* object) {
  Bytes der(std::max(encode(object, nullptr), 0));
  std::uint8_t* end = der.data();
  encode(object, &end);
  return der;
}

/// Gives no bytes if the key has no such number.
inline Bytes number_in(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  if (EVP_PKEY_get_bn_param(key, name, &number) != 1) return {};
  const Owned<BIGNUM> owner(number, BN_clear_free);
  Bytes bytes(BN_num_bytes(number));
  BN_bn2bin(number, bytes.data());
  return bytes;
}

}  // namespace softcard::crypto
