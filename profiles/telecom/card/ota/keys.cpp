#include "profiles/telecom/card/ota/keys.hpp"

#include "card-core/bytes.hpp"

namespace softcard::telecom::ota {
namespace {

Bytes stored(const Memory& memory, const std::string& name) {
  const Bytes* found = memory.values.find(name);
  return found != nullptr ? *found : Bytes();
}

/// These are the bits for the checksum, the cipher and the counter (TS 102 226 8.2.1.3.2.4.2).
constexpr std::array<unsigned, 3> security_parts{0x03, 0x04, 0x18};

}  // namespace

KeySet key_set(const Memory& memory, unsigned number) {
  const bool is_aes_usual = memory.values.find(value::aes) != nullptr;
  const bool is_exception = memory.values.find(value::other_algorithm(number)) != nullptr;
  KeySet keys{
      .number = number,
      .is_aes = is_aes_usual != is_exception,
      .kic = stored(memory, value::kic(number)),
      .kid = stored(memory, value::kid(number)),
      .counter = to_number(padded(stored(memory, value::counter(number)), counter_size, 0))};
  for (Bytes* key : {&keys.kic, &keys.kid}) {
    const std::size_t size = key->size();
    const bool is_usable = size == 16 || size == 24 || (size == 32 && keys.is_aes);
    if (!is_usable) key->clear();
  }
  return keys;
}

std::optional<KeySet> first_key_set(const Memory& memory) {
  for (unsigned number = 1; number <= key_sets; ++number) {
    if (KeySet keys = key_set(memory, number); !keys.is_empty()) return keys;
  }
  return std::nullopt;
}

std::uint8_t minimum_security(const Memory& memory) {
  constexpr std::uint8_t cryptographic_checksum = 0x02;
  return padded(stored(memory, value::minimum), 1, cryptographic_checksum)[0];
}

std::uint8_t lower_security(std::uint8_t one, std::uint8_t other) {
  unsigned level = 0;
  for (const unsigned bits : security_parts) level |= std::min(one & bits, other & bits);
  return low_byte(level);
}

std::uint8_t higher_security(std::uint8_t one, std::uint8_t other) {
  unsigned level = 0;
  for (const unsigned bits : security_parts) level |= std::max(one & bits, other & bits);
  return low_byte(level);
}

}  // namespace softcard::telecom::ota
