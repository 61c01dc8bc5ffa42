#include "driver/script/gsmtap.hpp"

#include "softcard/error.hpp"

namespace softcard {
namespace {

/// On a T=0 line, only the instruction says which way the data goes.
bool reads_from_card(ByteView header) {
  constexpr std::array<std::uint8_t, 11> reading{0x12, 0x70, 0x78, 0x84, 0xB0, 0xB1,
                                                 0xB2, 0xB3, 0xC0, 0xCA, 0xF2};
  constexpr std::uint8_t retrieve_data = 0xCB;
  return std::ranges::count(reading, header[1]) > 0 ||
         (header[1] == retrieve_data && header[3] < 0x80);
}

}  // namespace

// After the header come CLA, INS, P1, P2 and P3, the data in either direction, and the status word.
// A trace of a T=1 card has the data of both.
std::optional<SimPacket> read_gsmtap(ByteView payload, const std::string& where) {
  enum : std::uint8_t { of_a_sim = 4, apdu = 0, atr = 1, masked_byte = '*' };
  if (payload.size() < 16 || payload[2] != of_a_sim || std::size_t{4} * payload[1] > payload.size())
    return std::nullopt;
  const ByteView line = payload.subspan(std::size_t{4} * payload[1]);
  if (payload[12] == atr) return SimPacket{payload[3], {{Step::Reset(), where}}};
  if (payload[12] != apdu || line.size() < 7) return std::nullopt;

  const ByteView body = line.first(line.size() - 2).subspan(5);
  const bool is_extended = line[4] == 0 && body.size() > 2 && to_number(body.first(2)) > 0xFF &&
                           to_number(body.first(2)) + 2 <= body.size();
  const bool reads = reads_from_card(line) && (body.size() <= 256 || body.size() == line[4]);
  const std::size_t sent = reads ? 0 : is_extended ? 2 + to_number(body.first(2)) : line[4];
  if (sent > body.size()) return SimPacket{.slot = payload[3], .lacks_its_data = true};
  if (sent >= 4 && all_equal(body.first(sent), masked_byte))
    throw UsageError("this command is masked; make the trace with --show-secrets");
  Bytes command = to_bytes(line.first(5 + sent));
  if (sent > 0 && sent < body.size()) command.resize(command.size() + (is_extended ? 2 : 1));
  return SimPacket{payload[3], recorded(std::move(command), line, where)};
}

}  // namespace softcard
