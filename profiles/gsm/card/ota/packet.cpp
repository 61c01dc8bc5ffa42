#include "profiles/gsm/card/ota/packet.hpp"

#include "card-core/bytes.hpp"
#include "card-core/crypto/aes.hpp"
#include "card-core/crypto/primitives.hpp"

namespace softcard::gsm::ota {
namespace {

using crypto::Direction;

const Bytes response_mark{0x02, 0x71, 0x00};

// The lengths, and what follows them in clear.
constexpr std::size_t command_start_size = 10;
constexpr std::size_t response_start_size = 9;

/// What the header's own length counts, without the checksum.
constexpr std::size_t command_header_size = 13;
constexpr std::size_t response_header_size = 10;

/// The low nibbles of KIc and KID (5.1.2 and 5.1.3).
enum Algorithm : std::uint8_t {
  implied = 0,
  crc16 = 1,
  aes = 2,
  crc32 = 5,
  two_key_des = 5,
  three_key_des = 9
};

Algorithm algorithm_of(const Bytes& key, bool is_aes) {
  return is_aes ? aes : key.size() == 16 ? two_key_des : three_key_des;
}

bool key_suits(std::uint8_t indicator, const Bytes& key, bool is_aes) {
  const std::uint8_t named = low_nibble(indicator);
  return !key.empty() && (named == implied || named == algorithm_of(key, is_aes));
}

// Annex B
Bytes crc(ByteView data, std::size_t size) {
  const std::uint32_t polynomial = size == 2 ? 0x8408 : 0xEDB88320;
  std::uint32_t remainder = size == 2 ? 0xFFFF : 0xFFFFFFFF;
  for (const std::uint8_t byte : data) {
    remainder ^= byte;
    for (int bit = 0; bit < 8; ++bit)
      remainder = remainder >> 1 ^ ((remainder & 1) != 0 ? polynomial : 0);
  }
  return from_number(~remainder, size);
}

/// One direction of a packet. Both are a clear start, and then a counter, the count of padding,
/// perhaps a status, a checksum and the data.
class Seal {
 public:
  Seal(const Header& header, Protection protection, const KeySet& keys, bool has_status)
      : protection_(protection),
        keys_(keys),
        fields_size_(counter_size + (has_status ? 2 : 1)),
        checksum_size_(protection.checksum == Checksum::absent ? 0
                       : protection.checksum != Checksum::crc  ? 8
                       : low_nibble(header.kid) == crc16       ? 2
                                                               : 4) {}

  std::size_t checksum_size() const { return checksum_size_; }

  /// Of all that follows the clear start.
  std::size_t size_for(const Content& content) const {
    const std::size_t plain = fields_size_ + checksum_size_ + content.data.size();
    return protection_.is_ciphered ? (plain + block() - 1) / block() * block() : plain;
  }

  Bytes close(ByteView start, const Content& content) const {
    const Bytes data = padded(content.data, size_for(content) - fields_size_ - checksum_size_, 0);
    const Bytes all_fields = join(from_number(content.counter, counter_size),
                                  Bytes{low_byte(data.size() - content.data.size()),
                                        static_cast<std::uint8_t>(content.status)});
    const ByteView fields = ByteView(all_fields).first(fields_size_);
    return join(
        start, cipher(Direction::encrypt, join(fields, checksum(join(start, fields, data)), data)));
  }

  Content open(ByteView start, ByteView rest) const {
    if (protection_.is_ciphered && rest.size() % block() != 0) return {Status::ciphering_error};
    if (rest.size() < fields_size_ + checksum_size_) return {Status::not_understood};
    const Bytes plain = cipher(Direction::decrypt, rest);
    const ByteView fields = ByteView(plain).first(fields_size_);
    const ByteView data = ByteView(plain).subspan(fields_size_ + checksum_size_);
    if (!crypto::same_secret(checksum(join(start, fields, data)),
                             ByteView(plain).subspan(fields_size_, checksum_size_)))
      return {Status::wrong_checksum};
    const std::size_t padding = fields[counter_size];
    if (padding > data.size()) return {Status::ciphering_error};
    return {fields_size_ > counter_size + 1 ? Status{fields.back()} : Status::accepted,
            to_number(fields.first(counter_size)), to_bytes(data.first(data.size() - padding))};
  }

 private:
  std::size_t block() const { return keys_.is_aes ? crypto::aes_block : crypto::des_block; }

  Bytes cipher(Direction direction, ByteView data) const {
    if (!protection_.is_ciphered) return to_bytes(data);
    return keys_.is_aes ? crypto::aes_cbc(direction, keys_.kic, data)
                        : crypto::des_cbc(direction, keys_.kic, {}, data);
  }

  Bytes checksum(ByteView data) const {
    if (protection_.checksum != Checksum::cryptographic)
      return checksum_size_ != 0 ? crc(data, checksum_size_) : Bytes();
    if (keys_.is_aes) return padded(crypto::aes_cmac(keys_.kid, data), checksum_size_, 0);
    const Bytes chain =
        crypto::des_cbc(Direction::encrypt, keys_.kid, {}, crypto::pad_with_zeros(data));
    return to_bytes(ByteView(chain).last(checksum_size_));
  }

  Protection protection_;
  const KeySet& keys_;
  std::size_t fields_size_;
  std::size_t checksum_size_;
};

}  // namespace

Level Level::of(std::uint8_t byte) {
  return {{static_cast<Checksum>(byte & 3), (byte & 4) != 0}, static_cast<Counting>(byte >> 3 & 3)};
}

// TS 102 226 8.2.1.3.2.4.2
bool Level::is_at_least(const Level& other) const {
  return protection.checksum >= other.protection.checksum &&
         protection.is_ciphered >= other.protection.is_ciphered && counting >= other.counting;
}

std::optional<unsigned> Header::key_set_number() const {
  const auto [checksum, is_ciphered] = level().protection;
  const unsigned of_cipher = is_ciphered ? high_nibble(kic) : 0;
  const unsigned of_checksum = checksum != Checksum::absent ? high_nibble(kid) : 0;
  if (of_cipher != 0 && of_checksum != 0 && of_cipher != of_checksum) return std::nullopt;
  return std::max(of_cipher, of_checksum);
}

std::optional<Header> Header::parse(ByteView packet) {
  if (packet.size() < command_start_size || to_number(packet.first(2)) != packet.size() - 2 ||
      packet[2] < command_header_size || packet[2] > packet.size() - 3)
    return std::nullopt;
  return Header{{packet[3], packet[4]},
                packet[5],
                packet[6],
                static_cast<std::uint32_t>(to_number(packet.subspan(7, 3)))};
}

std::uint8_t indicator_of(const KeySet& keys, const Bytes& key) {
  return nibbles(keys.number, algorithm_of(key, keys.is_aes));
}

bool suits(const Header& header, const KeySet& keys) {
  const auto [checksum, is_ciphered] = header.level().protection;
  const std::uint8_t crc_kind = low_nibble(header.kid);
  return checksum != Checksum::signature &&
         (!is_ciphered || key_suits(header.kic, keys.kic, keys.is_aes)) &&
         (checksum != Checksum::cryptographic || key_suits(header.kid, keys.kid, keys.is_aes)) &&
         (checksum != Checksum::crc || crc_kind == implied || crc_kind == crc16 ||
          crc_kind == crc32);
}

std::optional<KeySet> keys_for(const Memory& memory, const Header& header) {
  const std::optional<unsigned> number = header.key_set_number();
  if (!number) return std::nullopt;
  std::optional<KeySet> keys = *number != 0 ? key_set(memory, *number) : first_key_set(memory);
  return keys && !keys->is_empty() && suits(header, *keys) ? keys : std::nullopt;
}

Bytes seal_command(const Header& header, const KeySet& keys, const Content& content) {
  const Seal seal(header, header.level().protection, keys, false);
  return seal.close(join(from_number(command_start_size - 2 + seal.size_for(content), 2),
                         Bytes{low_byte(command_header_size + seal.checksum_size())}, header.spi,
                         Bytes{header.kic, header.kid}, from_number(header.tar, 3)),
                    content);
}

Content open_command(ByteView packet, const Header& header, const KeySet& keys) {
  const Seal seal(header, header.level().protection, keys, false);
  if (packet[2] != command_header_size + seal.checksum_size()) return {Status::not_understood};
  return seal.open(packet.first(command_start_size), packet.subspan(command_start_size));
}

Bytes seal_response(const Header& header, Protection protection, const KeySet& keys,
                    const Content& content) {
  const Seal seal(header, protection, keys, true);
  return seal.close(join(response_mark, from_number(4 + seal.size_for(content), 2),
                         Bytes{low_byte(response_header_size + seal.checksum_size())},
                         from_number(header.tar, 3)),
                    content);
}

std::optional<Content> open_response(ByteView packet, const Header& header, const KeySet& keys) {
  if (packet.size() < response_start_size || !starts_with(packet, response_mark))
    return std::nullopt;
  const Content content =
      Seal(header, header.receipt_protection(), keys, true)
          .open(packet.first(response_start_size), packet.subspan(response_start_size));
  return content.status == Status::accepted || content.counter != 0 ? std::optional(content)
                                                                    : std::nullopt;
}

}  // namespace softcard::gsm::ota
