#include "driver/instruments/trace/formats.hpp"
#include "driver/script/gsmtap.hpp"

namespace softcard::trace {
namespace {

constexpr std::size_t ip_header_size = 20;
constexpr std::size_t udp_header_size = 8;
constexpr std::size_t max_packet = 0xFFFF;

Bytes in_udp(ByteView payload) {
  const Bytes localhost{127, 0, 0, 1};
  const std::size_t udp_size = udp_header_size + payload.size();
  Bytes ip = join(Bytes{0x45, 0}, from_number(ip_header_size + udp_size, 2),
                  Bytes{0, 0, 0, 0, 64, 17, 0, 0}, localhost, localhost);
  std::uint32_t sum = 0;
  for (std::size_t i = 0; i < ip.size(); i += 2) sum += word(ip[i], ip[i + 1]);
  while (sum > 0xFFFF) sum = (sum & 0xFFFF) + (sum >> 16);
  ip[10] = low_byte(~sum >> 8);
  ip[11] = low_byte(~sum);
  return join(ip, from_number(gsmtap_port, 2), from_number(gsmtap_port, 2),
              from_number(udp_size, 2), Bytes(2), payload);
}

/// As on a T=0 line: five bytes of header, the data in either direction, and the status word.
Bytes as_t0(const Exchange& exchange) {
  const Bytes& apdu = exchange.command.bytes;
  const std::size_t sent =
      apdu.size() > 5 && apdu.size() == 6U + apdu[4] ? apdu.size() - 1 : apdu.size();
  return join(padded(apdu, std::max<std::size_t>(sent, 5), 0), exchange.answer.bytes);
}

}  // namespace

std::string pcap_header() {
  constexpr std::uint32_t raw_ip = 101;
  return to_text(join(from_hex("A1B2C3D4 0002 0004 00000000 00000000"), from_number(max_packet, 4),
                      from_number(raw_ip, 4)));
}

std::string pcap_record(const Exchange& exchange) {
  if (exchange.kind != Exchange::Kind::command || exchange.answer.bytes.empty()) return {};
  Bytes payload = join(padded(Bytes{2, 4, 4, low_byte(exchange.slot)}, 16, 0), as_t0(exchange));
  payload.resize(std::min(payload.size(), max_packet - ip_header_size - udp_header_size));
  const Bytes packet = in_udp(payload);
  const auto time =
      std::chrono::duration_cast<std::chrono::microseconds>(exchange.time.time_since_epoch())
          .count();
  return to_text(join(from_number(time / 1'000'000, 4), from_number(time % 1'000'000, 4),
                      from_number(packet.size(), 4), from_number(packet.size(), 4), packet));
}

}  // namespace softcard::trace
