#include "card-core/crypto/ecies.hpp"

#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/obj_mac.h>

#include "card-core/bytes.hpp"
#include "card-core/crypto/aes.hpp"
#include "card-core/crypto/openssl_keys.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::crypto {
namespace {

constexpr std::size_t coordinate_size = 32;

struct Agreement {
  Bytes public_key;
  Bytes secret;
};

std::optional<Agreement> agree_on_x25519(ByteView home_key, ByteView fresh_key) {
  const Owned<EVP_PKEY> own(
      EVP_PKEY_new_raw_private_key(EVP_PKEY_X25519, nullptr, fresh_key.data(), fresh_key.size()),
      EVP_PKEY_free);
  const Owned<EVP_PKEY> home(
      EVP_PKEY_new_raw_public_key(EVP_PKEY_X25519, nullptr, home_key.data(), home_key.size()),
      EVP_PKEY_free);
  const Owned<EVP_PKEY_CTX> context(EVP_PKEY_CTX_new(own.get(), nullptr), EVP_PKEY_CTX_free);
  Agreement made{Bytes(coordinate_size), Bytes(coordinate_size)};
  std::size_t size = coordinate_size;
  const bool agreed = context && home &&
                      EVP_PKEY_get_raw_public_key(own.get(), made.public_key.data(), &size) == 1 &&
                      EVP_PKEY_derive_init(context.get()) == 1 &&
                      EVP_PKEY_derive_set_peer(context.get(), home.get()) == 1 &&
                      EVP_PKEY_derive(context.get(), made.secret.data(), &size) == 1;
  return agreed ? std::optional(made) : std::nullopt;
}

std::optional<Agreement> agree_on_p256(ByteView home_key, ByteView fresh_key) {
  const Owned<EC_GROUP> curve(EC_GROUP_new_by_curve_name(NID_X9_62_prime256v1), EC_GROUP_free);
  const Owned<BIGNUM> own(BN_bin2bn(fresh_key.data(), static_cast<int>(fresh_key.size()), nullptr),
                          BN_clear_free);
  const Owned<EC_POINT> home(EC_POINT_new(curve.get()), EC_POINT_free);
  const Owned<EC_POINT> product(EC_POINT_new(curve.get()), EC_POINT_free);
  const auto multiply = [&](const BIGNUM* of_base, const BIGNUM* of_home, Bytes& compressed) {
    return EC_POINT_mul(curve.get(), product.get(), of_base,
                        of_home != nullptr ? home.get() : nullptr, of_home, nullptr) == 1 &&
           EC_POINT_point2oct(curve.get(), product.get(), POINT_CONVERSION_COMPRESSED,
                              compressed.data(), compressed.size(), nullptr) == compressed.size();
  };
  Agreement made{Bytes(1 + coordinate_size), Bytes(1 + coordinate_size)};
  if (!home ||
      EC_POINT_oct2point(curve.get(), home.get(), home_key.data(), home_key.size(), nullptr) != 1 ||
      !multiply(own.get(), nullptr, made.public_key) || !multiply(nullptr, own.get(), made.secret))
    return std::nullopt;
  made.secret.erase(made.secret.begin());
  return made;
}

}  // namespace

std::optional<Bytes> conceal(EciesProfile profile, ByteView home_key, ByteView fresh_key,
                             ByteView plain) {
  constexpr std::size_t tag_size = 8;
  const std::optional<Agreement> agreed =
      (profile == EciesProfile::a ? agree_on_x25519 : agree_on_p256)(home_key, fresh_key);
  ERR_clear_error();
  if (!agreed) return std::nullopt;
  // The key derivation of ANSI X9.63
  const Bytes cipher_keys = sha256(join(agreed->secret, from_number(1, 4), agreed->public_key));
  const Bytes mac_key = sha256(join(agreed->secret, from_number(2, 4), agreed->public_key));
  const Bytes text =
      aes_ctr(ByteView(cipher_keys).first(aes_block), ByteView(cipher_keys).last(aes_block), plain);
  Bytes tag(mac_key.size());
  require(EVP_Q_mac(nullptr, "HMAC", nullptr, "SHA256", nullptr, mac_key.data(), mac_key.size(),
                    text.data(), text.size(), tag.data(), tag.size(), nullptr) != nullptr,
          "HMAC");
  return join(agreed->public_key, text, ByteView(tag).first(tag_size));
}

}  // namespace softcard::crypto
