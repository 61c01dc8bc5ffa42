#include "card-core/atr.hpp"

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

}  // namespace softcard
