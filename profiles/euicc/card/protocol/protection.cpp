#include "profiles/euicc/card/protocol/protection.hpp"

#include "card-core/crypto/aes.hpp"
#include "card-core/crypto/ec_key.hpp"
#include "card-core/crypto/primitives.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"

namespace softcard::euicc {
namespace {

constexpr std::size_t segment_mac_size = 8;
constexpr std::uint8_t start_of_padding = 0x80;

Bytes with_length(ByteView value) {
  return join(Bytes{low_byte(value.size())}, value);
}

Bytes with_padding(ByteView plain) {
  const std::size_t blocks = plain.size() / crypto::aes_block + 1;
  return padded(join(plain, Bytes{start_of_padding}), blocks * crypto::aes_block, 0);
}

std::optional<Bytes> without_padding(ByteView blocks) {
  const ByteView marked = without_trailing(blocks, 0);
  if (marked.empty() || marked.back() != start_of_padding) return std::nullopt;
  if (blocks.size() - marked.size() >= crypto::aes_block) return std::nullopt;
  return to_bytes(marked.first(marked.size() - 1));
}

}  // namespace

SessionKeys SessionKeys::derive(ByteView secret, ByteView host_id, ByteView eid) {
  const Bytes info =
      join(Bytes{aes_key_type, session_key_size}, with_length(host_id), with_length(eid));
  const Bytes all = crypto::derive_by_x963(secret, info, 3 * session_key_size);
  const auto key = [&](std::size_t index) {
    return to_bytes(ByteView(all).subspan(index * session_key_size, session_key_size));
  };
  return {.chaining_value = key(0), .cipher_key = key(1), .mac_key = key(2)};
}

SessionKeys SessionKeys::decode(const der::Element& request) {
  return {.chaining_value = request.at(der::field(0)).bytes(session_key_size),
          .cipher_key = request.at(der::field(1)).bytes(session_key_size),
          .mac_key = request.at(der::field(2)).bytes(session_key_size)};
}

Bytes SessionKeys::encode() const {
  return der::wrap(tag::replace_session_keys, tlv(der::field(0), chaining_value),
                   tlv(der::field(1), cipher_key), tlv(der::field(2), mac_key));
}

Bytes Protection::seal(TlvTag tag, ByteView plain) {
  const Bytes iv = next_iv();
  Bytes data = to_bytes(plain);
  if (tag != tag::metadata_segment)
    data = crypto::aes_cbc(crypto::Direction::encrypt, keys_.cipher_key, iv, with_padding(plain));
  const Bytes header = join(Bytes{low_byte(tag)}, ber_length(data.size() + segment_mac_size));
  return join(header, data, next_mac(header, data));
}

std::optional<Bytes> Protection::open(const der::Element& segment) {
  if (segment.value.size() < segment_mac_size) return std::nullopt;
  const Bytes iv = next_iv();
  const ByteView header = segment.tag_and_length();
  const ByteView data = segment.value.first(segment.value.size() - segment_mac_size);
  const ByteView mac = segment.value.last(segment_mac_size);
  if (!crypto::same_secret(mac, next_mac(header, data))) return std::nullopt;
  if (segment.tag == tag::metadata_segment) return to_bytes(data);
  if (data.empty() || data.size() % crypto::aes_block != 0) return std::nullopt;
  return without_padding(crypto::aes_cbc(crypto::Direction::decrypt, keys_.cipher_key, iv, data));
}

Bytes Protection::next_mac(ByteView header, ByteView data) {
  keys_.chaining_value = crypto::aes_cmac(keys_.mac_key, join(keys_.chaining_value, header, data));
  return to_bytes(ByteView(keys_.chaining_value).first(segment_mac_size));
}

// A segment in clear counts too.
Bytes Protection::next_iv() {
  ++counter_;
  const Bytes counter = from_number(counter_, sizeof(counter_));
  const Bytes zeros(crypto::aes_block - counter.size());
  return crypto::aes128(keys_.cipher_key, join(zeros, counter));
}

}  // namespace softcard::euicc
