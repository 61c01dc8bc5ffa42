#include "profiles/cardos/card/security/algorithms.hpp"

#include "card-core/crypto/des.hpp"
#include "card-core/crypto/primitives.hpp"
#include "card-core/crypto/public_key.hpp"

namespace softcard::cardos {
namespace {

using crypto::des_block;
using crypto::Direction;

constexpr std::size_t max_modulus_size = 128;
constexpr std::size_t dsa_size = 20;

// clang-format off
constexpr AlgorithmInfo algorithms[] = {
  {Algorithm::des_ecb,           "des-ecb",           Purpose::cipher,    1},
  {Algorithm::des_cbc,           "des-cbc",           Purpose::cipher,    1},
  {Algorithm::des3_cbc,          "des3-cbc",          Purpose::cipher,    1},
  {Algorithm::rsa,               "rsa",               Purpose::cipher,    2},
  {Algorithm::rsa_pure,          "rsa-pure",          Purpose::cipher,    2},
  {Algorithm::rsa2_pure,         "rsa2-pure",         Purpose::cipher,    5},
  {Algorithm::mac,               "mac",               Purpose::mac,       1},
  {Algorithm::imac,              "imac",              Purpose::mac,       1},
  {Algorithm::mac3,              "mac3",              Purpose::mac,       1},
  {Algorithm::imac3,             "imac3",             Purpose::mac,       1},
  {Algorithm::rsa_sig,           "rsa-sig",           Purpose::signature, 2},
  {Algorithm::rsa_pure_sig,      "rsa-pure-sig",      Purpose::signature, 2},
  {Algorithm::rsa2_pure_sig,     "rsa2-pure-sig",     Purpose::signature, 5},
  {Algorithm::dsa,               "dsa",               Purpose::signature, 4},
  {Algorithm::rsa_sig_sha1,      "rsa-sig-sha1",      Purpose::signature, 2, true},
  {Algorithm::rsa_pure_sig_sha1, "rsa-pure-sig-sha1", Purpose::signature, 2, true},
  {Algorithm::dsa_sha1,          "dsa-sha1",          Purpose::signature, 4, true},
  {Algorithm::sha1,              "sha1",              Purpose::hash,      1},
  {Algorithm::pin,               "pin",               Purpose::pin,       1},
  {Algorithm::logical,           "logical",           Purpose::logical,   1},
};
// clang-format on

bool is_triple(const Key& key) {
  return key.algorithm == Algorithm::des3_cbc || key.algorithm == Algorithm::mac3 ||
         key.algorithm == Algorithm::imac3;
}

/// Table 2.4.1.2-1: an initial vector follows the longest form of the key.
struct DesKey {
  explicit DesKey(const Key& source) {
    const ByteView data = source.components[0];
    key = data.first(std::min(data.size(), (is_triple(source) ? 3 : 1) * des_block));
    iv = data.subspan(key.size());
  }

  ByteView key;
  ByteView iv;
};

Bytes run_des(const Key& key, Direction direction, ByteView blocks) {
  const DesKey parts(key);
  return key.algorithm == Algorithm::des_ecb
             ? crypto::des_ecb(direction, parts.key, blocks)
             : crypto::des_cbc(direction, parts.key, parts.iv, blocks);
}

ByteView number_in(const Key& key, std::size_t component) {
  return ByteView(key.components[component]).subspan(2);
}

crypto::DsaKey dsa_key(const Key& key) {
  return {to_bytes(number_in(key, 0)), to_bytes(number_in(key, 1)), to_bytes(number_in(key, 2)),
          to_bytes(number_in(key, 3))};
}

bool is_dsa(const Key& key) {
  return key.algorithm == Algorithm::dsa || key.algorithm == Algorithm::dsa_sha1;
}

Bytes nonzero_random(std::size_t size) {
  Bytes bytes;
  while (bytes.size() < size) {
    append(bytes, crypto::random_bytes(size - bytes.size()));
    std::erase(bytes, 0);
  }
  return bytes;
}

// 2.4.2.2
Result<Bytes> rsa_block(const Key& key, ByteView input) {
  const std::size_t size = number_in(key, 0).size();
  const bool pure = key.algorithm == Algorithm::rsa_pure ||
                    key.algorithm == Algorithm::rsa_pure_sig ||
                    key.algorithm == Algorithm::rsa_pure_sig_sha1;
  if (input.size() + (pure && key.leading_zeroes ? 0 : 3) > size) return sw::wrong_length;
  if (pure) return join(Bytes(size - input.size(), 0), input);
  const std::size_t filler = size - input.size() - 3;
  if (key.algorithm == Algorithm::rsa)
    return join(Bytes{0, 2}, nonzero_random(filler), Bytes{0}, input);
  return join(Bytes{0, 1}, Bytes(filler, 0xFF), Bytes{0}, input);
}

Result<Bytes> run_rsa(const Key& key, Result<Bytes> block) {
  if (!block) return block;
  if (block->size() != number_in(key, 0).size()) return sw::wrong_length;
  std::optional<Bytes> result = crypto::rsa_raw(number_in(key, 0), number_in(key, 1), *block);
  return result ? Result(std::move(*result)) : sw::invalid_data;
}

/// Of a key in five parts.
crypto::RsaFactors factors_of(const Key& key) {
  const std::vector<Bytes>& parts = key.components;
  return {parts.at(0), parts.at(1), parts.at(2), parts.at(3), parts.at(4)};
}

/// The host pads. A shorter block is refused: OpenSC tries a bare hash after a failure, and would
/// take its signature for a good one.
Result<Bytes> run_five_parts(const Key& key, ByteView block) {
  const crypto::RsaFactors factors = factors_of(key);
  if (block.size() != crypto::modulus_of(factors).size()) return sw::wrong_length;
  std::optional<Bytes> result = crypto::rsa_raw(factors, block);
  return result ? Result(std::move(*result)) : sw::invalid_data;
}

Result<Bytes> strip_rsa_padding(const Key& key, const Bytes& block) {
  if (key.algorithm == Algorithm::rsa_pure && key.leading_zeroes) return block;
  if (block.size() < 3 || block[0] != 0 || block[1] != (key.algorithm == Algorithm::rsa ? 2 : 0))
    return sw::invalid_data;
  const auto separator = std::find(block.begin() + 2, block.end(), 0);
  if (separator == block.end()) return sw::invalid_data;
  if (key.algorithm == Algorithm::rsa) return Bytes(separator + 1, block.end());
  return Bytes(std::ranges::find_if(block, [](std::uint8_t byte) { return byte != 0; }),
               block.end());
}

// 2.4.2.3
bool is_sound_dsa(const Key& key) {
  constexpr std::size_t least_prime_size = 64;
  return number_in(key, 0).size() >= least_prime_size && number_in(key, 1).size() == dsa_size &&
         !all_equal(number_in(key, 3), 0);
}

bool is_ccms(const Bytes& component) {
  return component.size() > 2 && component.size() - 2 <= max_modulus_size &&
         component[0] == component.size() - 1 && component[1] == 0;
}

}  // namespace

std::span<const AlgorithmInfo> all_algorithms() {
  return algorithms;
}

const AlgorithmInfo* info_of(Algorithm algorithm) {
  const auto* found = std::ranges::find(algorithms, algorithm, &AlgorithmInfo::algorithm);
  return found != std::end(algorithms) ? found : nullptr;
}

Refusal check_format(const Key& key) {
  if (key.info().has_five_parts()) {
    const auto is_sound = [](const Bytes& part) {
      return part.size() <= max_modulus_size && !all_equal(part, 0xFF);
    };
    return std::ranges::all_of(key.components, is_sound) ? Refusal() : sw::invalid_object;
  }
  if (key.info().components > 1) {
    const bool sound =
        std::ranges::all_of(key.components, is_ccms) && (!is_dsa(key) || is_sound_dsa(key));
    return sound ? Refusal() : sw::bad_key_format;
  }
  if (key.info().purpose != Purpose::cipher && key.info().purpose != Purpose::mac)
    return std::nullopt;
  const std::size_t size = key.components[0].size();
  const std::size_t least = is_triple(key) ? 16 : 8;
  const std::size_t most = key.algorithm == Algorithm::des_ecb ? 8 : 2 * least;
  return size % des_block == 0 && size >= least && size <= most ? Refusal() : sw::invalid_object;
}

Bytes to_ccms(ByteView number) {
  return join(Bytes{low_byte(number.size() + 1), 0}, number);
}

Result<Bytes> encipher(const Key& key, ByteView plain) {
  if (key.info().has_five_parts()) return sw::invalid_object;
  if (key.info().components > 1) {
    return plain.size() < number_in(key, 0).size() ? run_rsa(key, rsa_block(key, plain))
                                                   : sw::wrong_length;
  }
  return run_des(key, Direction::encrypt, crypto::pad_with_marker(plain));
}

Result<Bytes> decipher(const Key& key, ByteView cryptogram) {
  if (key.info().has_five_parts()) return run_five_parts(key, cryptogram);
  if (key.info().components > 1) {
    Result<Bytes> block = run_rsa(key, to_bytes(cryptogram));
    return block ? strip_rsa_padding(key, *block) : block;
  }
  if (cryptogram.empty() || cryptogram.size() % des_block != 0) return sw::wrong_length;
  std::optional<Bytes> plain =
      crypto::strip_marker_padding(run_des(key, Direction::decrypt, cryptogram));
  return plain ? Result(std::move(*plain)) : sw::invalid_data;
}

Bytes pad_for_mac(const Key& key, ByteView data) {
  return key.algorithm == Algorithm::imac || key.algorithm == Algorithm::imac3
             ? crypto::pad_with_marker(data)
             : crypto::pad_with_zeros(data);
}

Bytes mac_of_blocks(const Key& key, ByteView blocks) {
  const DesKey parts(key);
  return crypto::des_mac(parts.key, parts.iv, blocks);
}

Bytes mac(const Key& key, ByteView data) {
  return mac_of_blocks(key, pad_for_mac(key, data));
}

Result<Bytes> sign(const Key& key, ByteView input) {
  if (key.info().has_five_parts()) return run_five_parts(key, input);
  if (!is_dsa(key)) return run_rsa(key, rsa_block(key, input));
  if (input.size() > dsa_size) return sw::wrong_length;
  std::optional<Bytes> signature = crypto::dsa_sign(dsa_key(key), input);
  return signature ? Result(std::move(*signature)) : sw::bad_key_format;
}

bool verify(const Key& key, ByteView input, ByteView signature) {
  if (key.info().has_five_parts()) return false;
  if (is_dsa(key))
    return input.size() <= dsa_size && crypto::dsa_verify(dsa_key(key), input, signature);
  Result<Bytes> expected = rsa_block(key, input);
  Result<Bytes> recovered = run_rsa(key, to_bytes(signature));
  return expected && recovered && *expected == *recovered;
}

}  // namespace softcard::cardos
