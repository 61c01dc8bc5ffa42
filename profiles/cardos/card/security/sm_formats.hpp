// The formats of secure messaging (2.5), for both of its ends.
#pragma once

#include "card-core/tlv.hpp"
#include "profiles/cardos/card/security/algorithms.hpp"

namespace softcard::cardos {

/// The SM bits of the class byte.
enum class SmMode : std::uint8_t { plain = 0x00, x4h = 0x04, unsupported = 0x08, xch = 0x0C };

inline SmMode sm_mode_of(std::uint8_t cla) {
  return static_cast<SmMode>(cla & 0x0C);
}

inline constexpr std::size_t mac_size = 8;

namespace x4h {

/// `steps` has the bits of area_mode. Only INITIALIZE EEPROM and PERSONALIZE may leave one out.
inline constexpr std::uint8_t both_steps = 0x03;

Bytes wrap(ByteView key, const Command& plain, std::uint8_t steps = both_steps);

/// The plain data, or nothing if the padding or the MAC is wrong.
std::optional<Bytes> unwrap(ByteView key, const Command& secured, std::uint8_t steps = both_steps);

}  // namespace x4h

namespace xch {

/// An odd tag is that of the even one below it, and is part of the MAC.
namespace tag {
enum : std::uint8_t { plain = 0x80, cryptogram = 0x86, mac = 0x8E, net_le = 0x96, in_mac = 0x01 };
}

/// One direction of one command.
struct Keys {
  std::optional<Key> enc;
  std::optional<Key> sig;
  Bytes random;  // What the MAC starts with, if its key asks for that.
};

/// The objects of a data field (2.5.2.3).
struct Objects {
  std::optional<Tlv> data;
  std::optional<Tlv> net_le;
  ByteView mac;
  std::vector<Tlv> in_mac;

  static Result<Objects> parse(ByteView field);
};

/// Only the four header bytes of `command` count.
Bytes mac_over(const Key& key, ByteView random, const Command& command,
               const std::vector<Tlv>& objects);

/// The data field for these keys. `net_le` is for commands.
Bytes wrap(const Keys& keys, const Command& command, ByteView data, ByteView net_le = {});

/// The plain data in the objects. It does not look at the MAC.
Result<Bytes> reveal(const std::optional<Key>& enc, const Objects& objects);

/// How many plain bytes fit into a response of `size` bytes under these keys.
std::size_t net_room(const Keys& keys, std::size_t size);

}  // namespace xch
}  // namespace softcard::cardos
