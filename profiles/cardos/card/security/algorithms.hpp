// The algorithms of 2.4, each with its fixed padding.
#pragma once

#include "card-core/crypto/public_key.hpp"
#include "profiles/cardos/card/model/objects.hpp"

namespace softcard::cardos {

enum class Purpose { cipher, mac, signature, hash, pin, logical };

struct AlgorithmInfo {
  Algorithm algorithm;
  std::string_view name;
  Purpose purpose;
  std::size_t components;  // More than one for the asymmetric algorithms.
  bool hashes = false;

  /// A private RSA key above 1024 bits, on V4.3B.
  bool has_five_parts() const { return components == 5; }
};

std::span<const AlgorithmInfo> all_algorithms();

/// Null for a byte that the manual does not list.
const AlgorithmInfo* info_of(Algorithm algorithm);

/// An algorithm with the data of its object, or of each of its components.
struct Key {
  Algorithm algorithm = Algorithm::des_ecb;
  std::vector<Bytes> components;

  /// Leading-Zeroes-Padding. Without it the pure algorithms have PKCS#1 block type 0.
  bool leading_zeroes = true;

  const AlgorithmInfo& info() const { return *info_of(algorithm); }
};

/// Whether the key data has a length that table 2.4.1.2-1 allows, or is in CCMS format.
Refusal check_format(const Key& key);

/// CCMS format (2.4.2.1)
Bytes to_ccms(ByteView number);

// These take a key that has the right purpose, and whose format was checked.

Result<Bytes> encipher(const Key& key, ByteView plain);
Result<Bytes> decipher(const Key& key, ByteView cryptogram);

Bytes pad_for_mac(const Key& key, ByteView data);
Bytes mac_of_blocks(const Key& key, ByteView blocks);
Bytes mac(const Key& key, ByteView data);

/// The input is a hash, or whatever else takes its place, after the DSI if there is one.
Result<Bytes> sign(const Key& key, ByteView input);
bool verify(const Key& key, ByteView input, ByteView signature);

}  // namespace softcard::cardos
