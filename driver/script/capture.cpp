#include "driver/script/capture.hpp"

#include <fmt/format.h>

#include <optional>

#include "card-core/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

constexpr std::size_t max_block = 1 << 20;
constexpr std::uint32_t section_header = 0x0A0D0D0A;

ByteView from(ByteView bytes, std::size_t offset) {
  return bytes.subspan(std::min(offset, bytes.size()));
}

std::size_t network_word(ByteView bytes, std::size_t offset) {
  return offset + 2 <= bytes.size() ? word(bytes[offset], bytes[offset + 1]) : 0;
}

/// The link types of tcpdump.org's list that carry IP.
ByteView ip_packet(unsigned link_type, ByteView frame) {
  enum : unsigned {
    null = 0,
    ethernet = 1,
    raw_old = 12,
    raw = 101,
    loop = 108,
    linux_any = 113,
    ipv4 = 228,
    ipv6 = 229,
    linux_any_2 = 276
  };
  const auto if_ip = [&](std::size_t type_at, std::size_t start) {
    return network_word(frame, type_at) == 0x0800 || network_word(frame, type_at) == 0x86DD
               ? from(frame, start)
               : ByteView();
  };
  switch (link_type) {
    case null:
    case loop: return from(frame, 4);
    case ethernet: return network_word(frame, 12) == 0x8100 ? if_ip(16, 18) : if_ip(12, 14);
    case linux_any: return if_ip(14, 16);
    case linux_any_2: return if_ip(0, 20);
    case raw_old:
    case raw:
    case ipv4:
    case ipv6: return frame;
    default: return {};
  }
}

ByteView udp_packet(ByteView ip) {
  constexpr std::uint8_t udp = 17;
  if (ip.size() < 20) return {};
  if (high_nibble(ip[0]) == 6) return ip[6] == udp ? from(ip, 40) : ByteView();
  const bool is_later_fragment = (network_word(ip, 6) & 0x1FFF) != 0;
  return high_nibble(ip[0]) == 4 && ip[9] == udp && !is_later_fragment
             ? from(ip, std::size_t{4} * low_nibble(ip[0]))
             : ByteView();
}

class Capture {
 public:
  using Take = std::function<void(unsigned link_type, ByteView frame)>;

  explicit Capture(std::FILE* file) : file_(file) {}

  void read(const Take& take) {
    const Bytes magic = next(4);
    to_number(magic) == section_header ? read_blocks(take) : read_records(magic, take);
  }

 private:
  void read_records(const Bytes& magic, const Take& take) {
    big_endian_ = magic[0] == 0xA1;
    link_types_ = {number(next(20), 16) & 0xFFFF};
    while (!at_end()) take(link_type(0), next(number(next(16), 8)));
  }

  void read_blocks(const Take& take) {
    enum : std::uint32_t { interface = 1, simple_packet = 3, enhanced_packet = 6 };
    for (std::uint32_t type = section_header;; type = number(next(4), 0)) {
      const Bytes start = next(8);
      if (type == section_header) {
        big_endian_ = start[4] == 0x1A;
        link_types_.clear();
      }
      if (number(start, 0) < 12) throw UsageError("the capture is damaged");
      const Bytes body = join(from(start, 4), next(number(start, 0) - 12));
      if (type == interface && link_types_.size() < 0x10000)
        link_types_.push_back(big_endian_ ? number(body, 0) >> 16 : number(body, 0) & 0xFFFF);
      if (type == simple_packet) take(link_type(0), first(from(body, 4), number(body, 0)));
      if (type == enhanced_packet)
        take(link_type(number(body, 0)), first(from(body, 20), number(body, 12)));
      if (at_end()) return;
    }
  }

  unsigned link_type(std::size_t interface) const {
    if (interface >= link_types_.size()) throw UsageError("the capture is damaged");
    return link_types_[interface];
  }

  static ByteView first(ByteView bytes, std::size_t count) {
    return bytes.first(std::min(bytes.size(), count));
  }

  bool at_end() const {
    const int byte = std::getc(file_);
    return byte == EOF || std::ungetc(byte, file_) == EOF;
  }

  Bytes next(std::size_t size) const {
    if (size > max_block)
      throw UsageError("the capture is damaged, or has a packet beyond the limit of 1 MiB");
    Bytes bytes(size);
    if (size > 0 && std::fread(bytes.data(), 1, size, file_) != size)
      throw UsageError("the capture is cut off within a packet");
    return bytes;
  }

  std::uint32_t number(ByteView bytes, std::size_t offset) const {
    Bytes field = padded(from(bytes, offset), 4, 0);
    if (!big_endian_) std::ranges::reverse(field);
    return static_cast<std::uint32_t>(to_number(field));
  }

  std::FILE* file_;
  bool big_endian_ = false;
  std::vector<unsigned> link_types_;
};

}  // namespace

bool is_capture(ByteView start) {
  constexpr std::array<std::uint32_t, 5> magics{0xA1B2C3D4, 0xD4C3B2A1, 0xA1B23C4D, 0x4D3CB2A1,
                                                section_header};
  return start.size() >= 12 && std::ranges::count(magics, to_number(start.first(4))) > 0 &&
         (to_number(start.first(4)) != section_header || start[8] == 0x1A || start[8] == 0x4D);
}

void read_udp_packets(std::FILE* file, std::uint16_t port,
                      const std::function<void(ByteView payload, std::size_t number)>& take) {
  constexpr std::size_t header_size = 8;
  std::size_t count = 0;
  Capture(file).read([&](unsigned link_type, ByteView frame) {
    ++count;
    const ByteView udp = udp_packet(ip_packet(link_type, frame));
    if (network_word(udp, 0) != port && network_word(udp, 2) != port) return;
    const std::size_t size = network_word(udp, 4);
    if (size < header_size || size > udp.size())
      throw UsageError(fmt::format("packet {} was not captured whole", count));
    take(udp.first(size).subspan(header_size), count);
  });
}

}  // namespace softcard
