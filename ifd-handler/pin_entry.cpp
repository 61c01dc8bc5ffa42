#include "ifd-handler/pin_entry.hpp"

#include <algorithm>
#include <array>

namespace softcard::ifd {
namespace {

constexpr std::size_t apdu_header_size = 4;
constexpr std::size_t max_short_data = 255;
constexpr std::chrono::seconds usual_time_limit{30};

/// Like a physical pad, it puts a PIN into no command that could store it in a file or a trace.
constexpr std::array<std::uint8_t, 5> pin_instructions{0x20, 0x24, 0x26, 0x28, 0x2C};

void put_bits(wire::Buffer& data, std::size_t at, std::size_t size, std::size_t value) {
  data.resize(std::max(data.size(), (at + size + 7) / 8), 0xFF);
  for (std::size_t bit = at + size; bit-- > at; value >>= 1) {
    const unsigned mask = 0x80U >> bit % 8;
    data[bit / 8] =
        static_cast<std::uint8_t>((value & 1) != 0 ? data[bit / 8] | mask : data[bit / 8] & ~mask);
  }
}

}  // namespace

std::optional<PinEntry> PinEntry::to_verify(wire::View structure) {
  PinEntry entry;
  if (!entry.read_shared(structure, 5, 19)) return std::nullopt;
  entry.prompts_ = {wire::Prompt::pin};
  entry.offsets_ = {0};
  return entry;
}

std::optional<PinEntry> PinEntry::to_modify(wire::View structure) {
  enum : std::uint8_t { confirms = 1, asks_for_current = 2 };
  PinEntry entry;
  if (!entry.read_shared(structure, 7, 24) || structure[9] > (confirms | asks_for_current))
    return std::nullopt;
  if ((structure[9] & asks_for_current) != 0) {
    entry.prompts_.push_back(wire::Prompt::pin);
    entry.offsets_.push_back(structure[5]);
  }
  entry.prompts_.push_back(wire::Prompt::new_pin);
  entry.offsets_.push_back(structure[6]);
  if ((structure[9] & confirms) != 0) entry.prompts_.push_back(wire::Prompt::confirmation);
  return entry;
}

bool PinEntry::read_shared(wire::View structure, std::size_t digits_at, std::size_t header_size) {
  if (structure.size() < header_size + apdu_header_size) return false;
  const wire::View apdu = structure.subspan(header_size);
  std::size_t declared = 0;
  for (std::size_t at = header_size; at-- > header_size - 4;)
    declared = declared << 8 | structure[at];
  if (declared != apdu.size() || apdu.size() > apdu_header_size + 1 + max_short_data ||
      std::ranges::count(pin_instructions, apdu[1]) == 0)
    return false;
  template_.assign(apdu.begin(), apdu.end());
  time_limit_ = structure[0] != 0 ? std::chrono::seconds(structure[0]) : usual_time_limit;
  most_digits_ = structure[digits_at];
  least_digits_ = structure[digits_at + 1];

  const std::size_t format = structure[2];
  const std::size_t block = structure[3];
  const std::size_t length_format = structure[4];
  coding_ = static_cast<Coding>(format & 0x03);
  right_justified_ = (format & 0x04) != 0;
  digits_at_ = (format >> 3 & 0x0F) * ((format & 0x80) != 0 ? 8 : 1);
  digits_size_ = (block & 0x0F) * 8;
  length_size_ = block >> 4;
  length_at_ = (length_format & 0x0F) * ((length_format & 0x10) != 0 ? 8 : 1);
  return coding_ <= Coding::ascii && most_digits_ != 0 && least_digits_ <= most_digits_;
}

bool PinEntry::takes(const std::string& pin) const {
  return pin.size() >= least_digits_ && pin.size() <= most_digits_ &&
         (digits_size_ == 0 || pin.size() * digit_bits() <= digits_size_) &&
         (length_size_ == 0 || pin.size() >> length_size_ == 0);
}

void PinEntry::insert(wire::Buffer& data, std::size_t offset, const std::string& pin) const {
  const std::size_t slack = digits_size_ - std::min(digits_size_, pin.size() * digit_bits());
  std::size_t at = 8 * offset + digits_at_ + (right_justified_ ? slack : 0);
  for (const unsigned char digit : pin) {
    put_bits(data, at, digit_bits(), coding_ == Coding::ascii ? digit : digit & 0x0F);
    at += digit_bits();
  }
  if (length_size_ != 0) put_bits(data, 8 * offset + length_at_, length_size_, pin.size());
}

std::optional<wire::Buffer> PinEntry::command(const std::vector<std::string>& pins) const {
  const wire::View given =
      wire::View(template_).subspan(std::min(template_.size(), apdu_header_size + 1));
  wire::Buffer data(given.begin(), given.end());
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    // Without a block's size or places of their own, PINs follow each other.
    const bool follows =
        i > 0 && digits_size_ == 0 && (given.empty() || offsets_[i] == offsets_[0]);
    const std::size_t offset = follows ? std::max(data.size(), offsets_[i]) : offsets_[i];
    if (given.empty()) data.resize(std::max(data.size(), offset + digits_size_ / 8), 0xFF);
    insert(data, offset, pins.at(i));
  }
  if (data.size() > max_short_data) return std::nullopt;
  wire::Buffer apdu(template_.begin(), template_.begin() + apdu_header_size);
  apdu.push_back(static_cast<std::uint8_t>(data.size()));
  apdu.insert(apdu.end(), data.begin(), data.end());
  return apdu;
}

}  // namespace softcard::ifd
