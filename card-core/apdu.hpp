#pragma once

#include <optional>

#include "card-core/bytes.hpp"

namespace softcard {

/// A command APDU of ISO 7816-4. It refers to the bytes that it was parsed from.
struct Command {
  std::uint8_t cla = 0;
  std::uint8_t ins = 0;
  std::uint8_t p1 = 0;
  std::uint8_t p2 = 0;
  ByteView data;
  std::optional<std::size_t> le;  // A coded 0 is given as 256, or as 65536 if extended.
  bool extended = false;
  /// The length bytes disagree with the length. The header still counts, because a card answers
  /// a wrong class or instruction first.
  bool malformed = false;

  /// Nothing for fewer than four bytes.
  static std::optional<Command> parse(ByteView apdu);

  /// For T=0: nothing but a header whose P3, if it has one, is 00.
  bool is_bare() const { return data.empty() && le.value_or(256) == 256; }

  std::uint16_t p1p2() const { return word(p1, p2); }
};

struct StatusWord {
  std::uint16_t value;

  /// For the status words whose second byte is a count. 256 is coded as 00.
  constexpr StatusWord with(std::size_t count) const {
    return {static_cast<std::uint16_t>(value | low_byte(count))};
  }

  constexpr std::uint8_t sw1() const { return low_byte(value >> 8); }
  constexpr std::uint8_t sw2() const { return low_byte(value); }

  /// 61xx, or the 9Fxx of a SIM: GET RESPONSE has something to fetch.
  constexpr bool announces_answer() const { return sw1() == 0x61 || sw1() == 0x9F; }

  /// 6Cxx, or the 67xx of a SIM: the command would go through with this length.
  constexpr bool corrects_length() const { return (sw1() == 0x6C || sw1() == 0x67) && sw2() != 0; }

  /// Neither done, nor done with a warning.
  constexpr bool is_error() const {
    const unsigned group = sw1();
    return !(group >= 0x61 && group <= 0x63) && !(group >= 0x90 && group <= 0x92) && group != 0x9F;
  }

  bool operator==(const StatusWord&) const = default;
};

/// ISO 7816-4, as far as every card family shares it.
namespace sw {
inline constexpr StatusWord mute{0};  // Not a status word: the card says nothing at all.
inline constexpr StatusWord ok{0x9000};
inline constexpr StatusWord wrong_length{0x6700};
inline constexpr StatusWord wrong_parameters{0x6B00};
inline constexpr StatusWord unknown_instruction{0x6D00};
inline constexpr StatusWord unknown_class{0x6E00};
inline constexpr StatusWord technical_problem{0x6F00};
}  // namespace sw

struct Response {
  Response(StatusWord word) : status(word) {}
  Response(Bytes bytes, StatusWord word = sw::ok) : data(std::move(bytes)), status(word) {}

  Bytes encode() &&;

  Bytes data;
  StatusWord status;
  std::string_view kindness;  // The rule that a strict card would have refused the command by.
};

/// A short command APDU, from CLA, INS, P1 and P2 and any data.
Bytes make_apdu(std::array<std::uint8_t, 4> header, ByteView data);

/// `mute` for an answer that has none.
StatusWord status_of(ByteView answer);

/// What a step of a command gives: nothing to go on, or the status word that ends the command.
using Refusal = std::optional<StatusWord>;

}  // namespace softcard
