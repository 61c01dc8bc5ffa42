// The handler and a card process exchange these. docs/internals/wire-protocol.md is the reference.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace softcard::wire {

using Buffer = std::vector<std::uint8_t>;
using View = std::span<const std::uint8_t>;

/// A card greets with the magic value, and then the protocol version in 32 bits.
inline constexpr std::array<std::uint8_t, 12> greeting{'S', 'O', 'F', 'T', 'C', 'A',
                                                       'R', 'D', 0,   0,   0,   1};

/// Version 2 adds the keypad. A card says it only to a reader that has one.
inline constexpr std::uint8_t keypad_version = 2;

inline constexpr std::size_t magic_size = 8;
inline constexpr std::size_t header_size = 8;

/// This is pcsc-lite's own limit, which has room for the longest extended APDU.
inline constexpr std::size_t max_payload = 65548;

enum class Kind : std::uint16_t {
  power_on = 1,
  power_off = 2,
  reset = 3,
  command = 4,
  keypad = 5,
  protocol = 6,
  answer = 0x80,
  accepting_answer = 0x81,
};

/// A handler offers to send `Kind::protocol` by giving its first request this number, and a card
/// accepts with the kind of its answer. A side that knows nothing of this sees nothing new.
inline constexpr std::uint16_t offering_sequence = 0x8000;

/// A request to the keypad has this as its payload.
enum class Prompt : std::uint8_t { pin = 1, new_pin = 2, confirmation = 3 };

inline constexpr std::uint8_t max_digits = 32;

/// The keypad's answer starts with this byte. Digits follow in ASCII.
enum class Typed : std::uint8_t { nothing_yet = 0, digits = 1, cancel = 2, timeout = 3 };

struct Message {
  Kind kind;
  std::uint16_t sequence;
  View payload;
};

/// Replaces the content of `frame`, so that one buffer serves every message.
void encode(const Message& message, Buffer& frame);

/// Collects one message from as many reads as it takes.
class Inbox {
 public:
  enum class State { incomplete, complete, malformed };

  /// Gives the room for the next read.
  std::span<std::uint8_t> space();

  /// Takes note of a read. The two sides take turns, so bytes beyond a message are malformed.
  State received(std::size_t count);

  /// Gives the complete message, which is valid until the next read.
  Message take();

 private:
  Buffer buffer_ = Buffer(512);  // It grows for the first extended APDU.
  std::size_t filled_ = 0;
};

}  // namespace softcard::wire
