#include "profiles/cardos/card/security/sm_formats.hpp"

#include "card-core/crypto/des.hpp"
#include "card-core/crypto/primitives.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "softcard/error.hpp"

namespace softcard::cardos {
namespace {

constexpr std::uint8_t padded_with_marker = 0x01;

Key system_cipher(ByteView key) {
  return {Algorithm::des3_cbc, {to_bytes(key)}};
}

// 2.5.1.1
Bytes system_mac(ByteView key, const Command& command, ByteView data) {
  return mac(
      {Algorithm::mac3, {to_bytes(key)}},
      join(Bytes{command.ins, command.p1, command.p2, low_byte(data.size() + mac_size)}, data));
}

}  // namespace

Bytes x4h::wrap(ByteView key, const Command& plain, std::uint8_t steps) {
  Bytes field = to_bytes(plain.data);
  if ((steps & area_mode::with_mac) != 0) append(field, system_mac(key, plain, plain.data));
  return (steps & area_mode::enciphered) != 0 ? *encipher(system_cipher(key), field) : field;
}

std::optional<Bytes> x4h::unwrap(ByteView key, const Command& secured, std::uint8_t steps) {
  Result<Bytes> field = (steps & area_mode::enciphered) != 0
                            ? decipher(system_cipher(key), secured.data)
                            : to_bytes(secured.data);
  if (!field) return std::nullopt;
  if ((steps & area_mode::with_mac) == 0) return *field;
  if (field->size() < mac_size) return std::nullopt;
  const ByteView data = ByteView(*field).first(field->size() - mac_size);
  if (!crypto::same_secret(system_mac(key, secured, data), ByteView(*field).last(mac_size)))
    return std::nullopt;
  return to_bytes(data);
}

namespace xch {

Result<Objects> Objects::parse(ByteView field) {
  const auto items = TlvList::parse_simple(field);
  if (!items) return sw::broken_tlv;
  Objects objects;
  for (const Tlv& item : *items) {
    const unsigned kind = item.tag & ~unsigned{tag::in_mac};
    if ((kind == tag::plain || kind == tag::cryptogram) && !objects.data) {
      objects.data = item;
    } else if (kind == tag::net_le && !objects.net_le && item.value.size() <= 1) {
      objects.net_le = item;
    } else if (item.tag == tag::mac && objects.mac.empty() && item.value.size() == mac_size) {
      objects.mac = item.value;
    } else {
      return sw::invalid_data;
    }
    if (kind != item.tag) objects.in_mac.push_back(item);
  }
  return objects;
}

// 2.5.2.5: the header and each object are padded by themselves.
Bytes mac_over(const Key& key, ByteView random, const Command& command,
               const std::vector<Tlv>& objects) {
  Bytes blocks =
      join(random, pad_for_mac(key, Bytes{command.cla, command.ins, command.p1, command.p2}));
  for (const Tlv& object : objects)
    append(blocks, pad_for_mac(key, simple_tlv(object.tag, object.value)));
  return mac_of_blocks(key, blocks);
}

Bytes wrap(const Keys& keys, const Command& command, ByteView data, ByteView net_le) {
  const Bytes value =
      keys.enc ? join(Bytes{padded_with_marker}, *encipher(*keys.enc, data)) : to_bytes(data);
  if (value.size() > 0xFF) throw UsageError("secure messaging takes at most 255 bytes of data");
  std::vector<Tlv> objects;
  if (!data.empty())
    objects.push_back({low_byte((keys.enc ? tag::cryptogram : tag::plain) + tag::in_mac), value});
  if (!net_le.empty())
    objects.push_back({low_byte(tag::net_le + (keys.sig ? tag::in_mac : 0)), net_le});
  Bytes field;
  for (const Tlv& object : objects) append(field, simple_tlv(object.tag, object.value));
  if (keys.sig)
    append(field, simple_tlv(tag::mac, mac_over(*keys.sig, keys.random, command, objects)));
  return field;
}

Result<Bytes> reveal(const std::optional<Key>& enc, const Objects& objects) {
  if (!objects.data) return Bytes();
  const ByteView value = objects.data->value;
  const bool enciphered = objects.data->tag >= tag::cryptogram;
  if (!enc) return enciphered ? Result<Bytes>(sw::sm_key_not_found) : to_bytes(value);
  if (!enciphered) return sw::right_not_granted;
  if (value.empty() || value[0] != padded_with_marker) return sw::invalid_data;
  return decipher(*enc, value.subspan(1));
}

std::size_t net_room(const Keys& keys, std::size_t size) {
  if (!keys.enc && !keys.sig) return size;
  const std::size_t overhead = (keys.enc ? 3 : 2) + (keys.sig ? 2 + mac_size : 0);
  const std::size_t room = size - std::min(size, overhead);
  return keys.enc ? std::max<std::size_t>(room / crypto::des_block * crypto::des_block, 1) - 1
                  : room;
}

}  // namespace xch
}  // namespace softcard::cardos
