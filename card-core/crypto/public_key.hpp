// RSA and DSA on bare big-endian numbers. A card is given only n and d, and pads for itself,
// which is below what OpenSSL's key objects allow.
#pragma once

#include <array>
#include <optional>

#include "softcard/bytes.hpp"

namespace softcard::crypto {

/// As long as the modulus. Nothing if the modulus is even, or not above the input.
std::optional<Bytes> rsa_raw(ByteView modulus, ByteView exponent, ByteView input);

struct RsaKey {
  Bytes modulus;
  Bytes public_exponent;
  Bytes private_exponent;
};

/// With primes whose lengths differ by `prime_gap_bits`, and a random public exponent.
RsaKey generate_rsa(int modulus_bits, int prime_gap_bits, int exponent_bits);

/// p, q, d mod (p - 1), d mod (q - 1), and the inverse of q modulo p.
using RsaFactors = std::array<Bytes, 5>;

/// With primes of equal length, and the exponent 65537.
RsaFactors generate_rsa_factors(int modulus_bits);

Bytes modulus_of(const RsaFactors& key);

/// Empty if the factors make no sense.
Bytes public_exponent_of(const RsaFactors& key);
RsaKey whole_key(const RsaFactors& key);

/// The private operation. Nothing if the factors make no sense, or the input is too large.
std::optional<Bytes> rsa_raw(const RsaFactors& key, ByteView input);

struct DsaKey {
  Bytes p;
  Bytes q;
  Bytes g;
  Bytes factor;  // x to sign, y to verify
};

/// r and s, each as long as q. Nothing if the key makes no sense.
std::optional<Bytes> dsa_sign(const DsaKey& key, ByteView hash);
bool dsa_verify(const DsaKey& key, ByteView hash, ByteView signature);

}  // namespace softcard::crypto
