#pragma once

#include <optional>

#include "card-core/memory.hpp"

namespace softcard::telecom::ota {

inline constexpr unsigned key_sets = 15;
inline constexpr std::size_t counter_size = 5;

namespace value {
/// If it is there the keys are for AES, and else for triple DES.
inline constexpr const char* aes = "ota_aes";

/// This is the least security of a packet, coded as the first byte of the SPI. If it is missing, a
/// packet needs a checksum.
inline constexpr const char* minimum = "ota_minimum";

/// This lists the instances of remote file management.
inline constexpr const char* instances = "ota_instances";

/// If it is there, this set has the algorithm that the others have not.
inline std::string other_algorithm(unsigned set) {
  return "ota_other_algorithm" + std::to_string(set);
}
inline std::string kic(unsigned set) {
  return "kic" + std::to_string(set);
}
inline std::string kid(unsigned set) {
  return "kid" + std::to_string(set);
}
inline std::string counter(unsigned set) {
  return "ota_counter" + std::to_string(set);
}
}  // namespace value

struct KeySet {
  unsigned number = 0;
  bool is_aes = false;
  Bytes kic;  // A key is empty if the card lacks it.
  Bytes kid;
  std::uint64_t counter = 0;

  bool is_empty() const { return kic.empty() && kid.empty(); }
};

KeySet key_set(const Memory& memory, unsigned number);

/// Gives the one with the lowest number.
std::optional<KeySet> first_key_set(const Memory& memory);
inline bool has_keys(const Memory& memory) {
  return first_key_set(memory).has_value();
}

std::uint8_t minimum_security(const Memory& memory);

/// These take the lower or the higher of each of the three parts of two such levels.
std::uint8_t lower_security(std::uint8_t one, std::uint8_t other);
std::uint8_t higher_security(std::uint8_t one, std::uint8_t other);

}  // namespace softcard::telecom::ota
