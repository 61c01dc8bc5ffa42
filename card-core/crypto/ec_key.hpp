// ECDSA and ECDH on the curves of SGP.22 2.6.7.1.
#pragma once

#include <memory>
#include <optional>

#include "softcard/bytes.hpp"

struct evp_pkey_st;

namespace softcard::crypto {

/// These values are stored in images.
enum class Curve : std::uint8_t { p256 = 0, brainpool_p256r1 = 1 };

/// A public key, or a pair. It never changes, so its copies share it.
class EcKey {
 public:
  static EcKey generate(Curve curve);

  /// These give nothing for a number or a point that is not of the curve.
  static std::optional<EcKey> from_private(Curve curve, ByteView number);
  static std::optional<EcKey> from_public(Curve curve, ByteView point);

  /// Shares OpenSSL's key. Gives nothing unless that is on one of the curves.
  static std::optional<EcKey> from_openssl(evp_pkey_st* key);

  Curve curve() const { return curve_; }

  /// Gives 04, x and y.
  Bytes public_point() const;

  /// Gives no bytes for a public key.
  Bytes private_number() const;

  /// A signature is r and then s, of 32 bytes each, over the data's SHA-256.
  Bytes sign(ByteView data) const;
  bool verifies(ByteView data, ByteView signature) const;

  /// Gives the x coordinate of the shared point. Both keys must be on the same curve.
  Bytes agree_with(const EcKey& other) const;

  evp_pkey_st* openssl() const { return key_.get(); }

 private:
  EcKey(Curve curve, evp_pkey_st* owned);

  Curve curve_;
  std::shared_ptr<evp_pkey_st> key_;
};

/// Derives keys by ANSI X9.63, with SHA-256.
Bytes derive_by_x963(ByteView secret, ByteView shared_info, std::size_t size);

}  // namespace softcard::crypto
