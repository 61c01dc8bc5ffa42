#include "card-core/crypto/ec_key.hpp"

#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/kdf.h>
#include <openssl/obj_mac.h>
#include <openssl/param_build.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/openssl_keys.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

constexpr int number_size = 32;
constexpr std::size_t point_size = 1 + 2 * number_size;

const char* group_name(Curve curve) {
  return curve == Curve::p256 ? SN_X9_62_prime256v1 : SN_brainpoolP256r1;
}

Owned<BIGNUM> big_number(ByteView bytes) {
  return {BN_bin2bn(bytes.data(), static_cast<int>(bytes.size()), nullptr), BN_clear_free};
}

Bytes fixed_size(const BIGNUM* number) {
  Bytes bytes(number_size);
  require(BN_bn2binpad(number, bytes.data(), number_size) == number_size, "a number");
  return bytes;
}

Bytes fixed_size_number_in(const EVP_PKEY* key, const char* name) {
  const Bytes number = number_in(key, name);
  return number.empty() ? number : fixed_size(big_number(number).get());
}

/// Gives null for a point that is not on the curve. `number` may be null.
EVP_PKEY* key_of(Curve curve, ByteView point, const BIGNUM* number) {
  const Owned<OSSL_PARAM_BLD> builder(OSSL_PARAM_BLD_new(), OSSL_PARAM_BLD_free);
  OSSL_PARAM_BLD_push_utf8_string(builder.get(), OSSL_PKEY_PARAM_GROUP_NAME, group_name(curve), 0);
  OSSL_PARAM_BLD_push_octet_string(builder.get(), OSSL_PKEY_PARAM_PUB_KEY, point.data(),
                                   point.size());
  if (number != nullptr) OSSL_PARAM_BLD_push_BN(builder.get(), OSSL_PKEY_PARAM_PRIV_KEY, number);
  const Owned<OSSL_PARAM> parameters(OSSL_PARAM_BLD_to_param(builder.get()), OSSL_PARAM_free);
  const Owned<EVP_PKEY_CTX> context(EVP_PKEY_CTX_new_from_name(nullptr, "EC", nullptr),
                                    EVP_PKEY_CTX_free);
  require(parameters && context && EVP_PKEY_fromdata_init(context.get()) == 1, "a key");
  EVP_PKEY* key = nullptr;
  EVP_PKEY_fromdata(context.get(), &key, EVP_PKEY_KEYPAIR, parameters.get());
  ERR_clear_error();
  return key;
}

Owned<EVP_PKEY_CTX> context_for(EVP_PKEY* key, int (*start)(EVP_PKEY_CTX*)) {
  Owned<EVP_PKEY_CTX> context(EVP_PKEY_CTX_new(key, nullptr), EVP_PKEY_CTX_free);
  require(context && start(context.get()) == 1, "a key's use");
  return context;
}

Bytes der_signature(ByteView plain) {
  const Owned<ECDSA_SIG> pair(ECDSA_SIG_new(), ECDSA_SIG_free);
  require(pair != nullptr, "a signature");
  ECDSA_SIG_set0(pair.get(), big_number(plain.first(number_size)).release(),
                 big_number(plain.last(number_size)).release());
  return der_of(i2d_ECDSA_SIG, pair.get());
}

}  // namespace

EcKey::EcKey(Curve curve, EVP_PKEY* owned) : curve_(curve), key_(owned, EVP_PKEY_free) {}

EcKey EcKey::generate(Curve curve) {
  EVP_PKEY* key = EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", group_name(curve));
  require(key != nullptr, "a new key");
  return {curve, key};
}

std::optional<EcKey> EcKey::from_private(Curve curve, ByteView number) {
  const Owned<EC_GROUP> group(EC_GROUP_new_by_curve_name(OBJ_sn2nid(group_name(curve))),
                              EC_GROUP_free);
  const Owned<BIGNUM> secret = big_number(number);
  require(group && secret, "a key");
  const bool is_too_large = BN_cmp(secret.get(), EC_GROUP_get0_order(group.get())) >= 0;
  if (BN_is_zero(secret.get()) == 1 || is_too_large) return std::nullopt;

  const Owned<EC_POINT> product(EC_POINT_new(group.get()), EC_POINT_free);
  Bytes point(point_size);
  require(EC_POINT_mul(group.get(), product.get(), secret.get(), nullptr, nullptr, nullptr) == 1,
          "a key");
  EC_POINT_point2oct(group.get(), product.get(), POINT_CONVERSION_UNCOMPRESSED, point.data(),
                     point.size(), nullptr);
  EVP_PKEY* key = key_of(curve, point, secret.get());
  require(key != nullptr, "a key");
  return EcKey(curve, key);
}

std::optional<EcKey> EcKey::from_public(Curve curve, ByteView point) {
  if (point.size() != point_size || point[0] != POINT_CONVERSION_UNCOMPRESSED) return std::nullopt;
  EVP_PKEY* key = key_of(curve, point, nullptr);
  if (key == nullptr) return std::nullopt;
  return EcKey(curve, key);
}

std::optional<EcKey> EcKey::from_openssl(EVP_PKEY* key) {
  std::array<char, 64> name{};
  if (key == nullptr || EVP_PKEY_get_group_name(key, name.data(), name.size(), nullptr) != 1) {
    ERR_clear_error();
    return std::nullopt;
  }
  for (const Curve curve : {Curve::p256, Curve::brainpool_p256r1}) {
    if (std::string_view(name.data()) != group_name(curve)) continue;
    EVP_PKEY_up_ref(key);
    return EcKey(curve, key);
  }
  return std::nullopt;
}

Bytes EcKey::public_point() const {
  return join(Bytes{POINT_CONVERSION_UNCOMPRESSED},
              fixed_size_number_in(openssl(), OSSL_PKEY_PARAM_EC_PUB_X),
              fixed_size_number_in(openssl(), OSSL_PKEY_PARAM_EC_PUB_Y));
}

Bytes EcKey::private_number() const {
  return fixed_size_number_in(openssl(), OSSL_PKEY_PARAM_PRIV_KEY);
}

Bytes EcKey::sign(ByteView data) const {
  const Bytes hash = sha256(data);
  const Owned<EVP_PKEY_CTX> context = context_for(openssl(), EVP_PKEY_sign_init);
  Bytes der(EVP_PKEY_get_size(openssl()));
  std::size_t size = der.size();
  require(EVP_PKEY_sign(context.get(), der.data(), &size, hash.data(), hash.size()) == 1, "ECDSA");
  const std::uint8_t* start = der.data();
  const Owned<ECDSA_SIG> pair(d2i_ECDSA_SIG(nullptr, &start, std::ssize(der)), ECDSA_SIG_free);
  require(pair != nullptr, "ECDSA");
  return join(fixed_size(ECDSA_SIG_get0_r(pair.get())), fixed_size(ECDSA_SIG_get0_s(pair.get())));
}

bool EcKey::verifies(ByteView data, ByteView signature) const {
  if (signature.size() != 2 * number_size) return false;
  const Bytes hash = sha256(data);
  const Bytes der = der_signature(signature);
  const Owned<EVP_PKEY_CTX> context = context_for(openssl(), EVP_PKEY_verify_init);
  const int result =
      EVP_PKEY_verify(context.get(), der.data(), der.size(), hash.data(), hash.size());
  ERR_clear_error();
  return result == 1;
}

// Both curves have the cofactor 1, so a point that is on the curve needs no further check.
Bytes EcKey::agree_with(const EcKey& other) const {
  const Owned<EVP_PKEY_CTX> context = context_for(openssl(), EVP_PKEY_derive_init);
  Bytes secret(number_size);
  std::size_t size = secret.size();
  require(EVP_PKEY_derive_set_peer_ex(context.get(), other.openssl(), 0) == 1, "ECDH");
  require(EVP_PKEY_derive(context.get(), secret.data(), &size) == 1, "ECDH");
  return secret;
}

Bytes derive_by_x963(ByteView secret, ByteView shared_info, std::size_t size) {
  const Owned<EVP_KDF> function(EVP_KDF_fetch(nullptr, OSSL_KDF_NAME_X963KDF, nullptr),
                                EVP_KDF_free);
  const Owned<EVP_KDF_CTX> context(EVP_KDF_CTX_new(function.get()), EVP_KDF_CTX_free);
  const Owned<OSSL_PARAM_BLD> builder(OSSL_PARAM_BLD_new(), OSSL_PARAM_BLD_free);
  OSSL_PARAM_BLD_push_utf8_string(builder.get(), OSSL_KDF_PARAM_DIGEST, SN_sha256, 0);
  OSSL_PARAM_BLD_push_octet_string(builder.get(), OSSL_KDF_PARAM_KEY, secret.data(), secret.size());
  OSSL_PARAM_BLD_push_octet_string(builder.get(), OSSL_KDF_PARAM_INFO, shared_info.data(),
                                   shared_info.size());
  const Owned<OSSL_PARAM> parameters(OSSL_PARAM_BLD_to_param(builder.get()), OSSL_PARAM_free);
  Bytes keys(size);
  require(context && EVP_KDF_derive(context.get(), keys.data(), size, parameters.get()) == 1,
          "the derivation of keys");
  return keys;
}

}  // namespace softcard::crypto
