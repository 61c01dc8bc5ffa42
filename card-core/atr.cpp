#include "card-core/atr.hpp"

#include <array>
#include <bit>
#include <functional>
#include <numeric>

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {

// ISO 7816-3 8.2
void check_atr(ByteView atr) {
  constexpr std::size_t max_size = 33;
  constexpr std::uint8_t td_follows = 0x80;
  if (atr.size() < 2 || atr.size() > max_size) throw UsageError("an ATR has 2 to 33 bytes");
  if (atr[0] != 0x3B && atr[0] != 0x3F) throw UsageError("an ATR starts with 3B or 3F");

  bool usable = (atr[1] & td_follows) == 0;
  bool has_check_byte = false;
  std::size_t last_interface_byte = 1;
  for (bool more = true; more;) {
    const std::uint8_t indicator = atr[last_interface_byte];
    last_interface_byte += std::popcount(high_nibble(indicator));
    more = (indicator & td_follows) != 0 && last_interface_byte < atr.size();
    if (!more) break;
    const std::uint8_t protocol = low_nibble(atr[last_interface_byte]);
    usable = usable || protocol <= 1;
    has_check_byte = has_check_byte || protocol != 0;
  }

  const std::size_t size = last_interface_byte + 1 + low_nibble(atr[1]) + (has_check_byte ? 1 : 0);
  if (size != atr.size()) {
    throw UsageError("this ATR announces " + std::to_string(size) + " bytes but has " +
                     std::to_string(atr.size()));
  }
  if (!usable) throw UsageError("this ATR offers neither T=0 nor T=1");
  const std::uint8_t check =
      low_byte(std::accumulate(atr.begin() + 1, atr.end() - 1, 0U, std::bit_xor()));
  if (has_check_byte && check != atr.back()) {
    throw UsageError("this ATR's check byte should be " + byte_to_hex(check));
  }
}

// ISO 7816-4 8.1.1: after the category 80 come objects with a nibble each for tag and length.
ChannelOffer channels_offered(ByteView atr) {
  constexpr std::uint8_t capabilities = 0x73;
  std::size_t at = 1;
  for (bool more = true; more && at < atr.size();) {
    more = (atr[at] & 0x80) != 0;
    at += std::popcount(high_nibble(atr[at]));
  }
  if (++at >= atr.size() || atr[at] != 0x80) return {};
  const std::size_t end = std::min(at + low_nibble(atr[1]), atr.size());
  for (++at; at + 3 < end; at += 1 + low_nibble(atr[at])) {
    if (atr[at] != capabilities) continue;
    const std::uint8_t offer = atr[at + 3];
    if ((offer & 0x18) == 0) break;
    return {.count = (offer & 7U) == 7 ? 20 : (offer & 7U) + 1,
            .numbered_by_terminal = (offer & 0x08) != 0};
  }
  return {};
}

// ISO 7816-3, tables 7 and 8. Reserved values count as the default.
std::chrono::microseconds transfer_time(ByteView atr, std::size_t bytes) {
  constexpr std::array<std::uint64_t, 16> clocks{372, 372, 558, 744,  1116, 1488, 1860, 372,
                                                 372, 512, 768, 1024, 1536, 2048, 372,  372};
  constexpr std::array<std::uint64_t, 16> divisors{1,  1,  2, 4, 8, 16, 32, 64,
                                                   12, 20, 1, 1, 1, 1,  1,  1};
  constexpr std::uint64_t bits_in_character = 12;
  constexpr std::uint64_t hertz = 3'571'200;
  const std::uint8_t ta1 = atr.size() > 2 && (atr[1] & 0x10) != 0 ? atr[2] : 0x11;
  return std::chrono::microseconds(bytes * bits_in_character * clocks[ta1 >> 4] * 1'000'000 /
                                   (divisors[ta1 & 0x0F] * hertz));
}

}  // namespace softcard
