// For this folder's own files.
#pragma once

#include <openssl/bn.h>
#include <openssl/evp.h>

#include <memory>

#include "softcard/bytes.hpp"

namespace softcard::crypto {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

/// Empty if the key has no such number.
inline Bytes number_in(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  if (EVP_PKEY_get_bn_param(key, name, &number) != 1) return {};
  const Owned<BIGNUM> owner(number, BN_clear_free);
  Bytes bytes(BN_num_bytes(number));
  BN_bn2bin(number, bytes.data());
  return bytes;
}

}  // namespace softcard::crypto
