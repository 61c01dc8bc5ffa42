#include "profiles/uicc/card/sequence_numbers.hpp"

#include "card-core/bytes.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc {
namespace {

constexpr const char* stored_as = "sqn";

// sysmocom's file has these flags and the bits of the index, a second byte, the largest step, the
// age limit, and then the numbers.
enum : std::uint8_t {
  checks_numbers = 0x10,
  checks_age = 0x20,
  checks_step = 0x40,
  skips_next_check = 0x80
};
constexpr std::size_t numbers_offset = 2 + 2 * sqn_size;

}  // namespace

SequenceNumbers::SequenceNumbers(const Memory& memory, const Path& application) {
  const Path place = application.child(sysmocom::sequence_numbers);
  const File* file = sysmocom::find(memory, place);
  const Bytes* value = memory.values.find(stored_as);
  ByteView stored = value != nullptr ? *value : ByteView();
  const auto number_at = [&](std::size_t offset) {
    return to_number(stored.subspan(offset, sqn_size));
  };
  if (file != nullptr && !file->content.empty() &&
      file->content.size() >= numbers_offset + (sqn_size << low_nibble(file->content[0]))) {
    file_ = memory.resolved(place);
    stored = file->content;
    const std::uint8_t flags = stored[0];
    const auto limit = [&](std::uint8_t flag, std::size_t offset) {
      return (flags & flag) != 0 ? std::optional(number_at(offset) >> index_bits_) : std::nullopt;
    };
    index_bits_ = low_nibble(flags);
    checks_ = (flags & (checks_numbers | skips_next_check)) == checks_numbers;
    largest_step_ = limit(checks_step, 2);
    age_limit_ = limit(checks_age, 2 + sqn_size);
    stored = stored.subspan(numbers_offset);
  }
  numbers_.resize(std::size_t{1} << index_bits_);
  for (std::size_t i = 0; i < std::min(numbers_.size(), stored.size() / sqn_size); ++i)
    numbers_[i] = number_at(i * sqn_size);
}

std::uint64_t SequenceNumbers::highest() const {
  return std::ranges::max(numbers_);
}

void SequenceNumbers::set(Memory& memory, std::uint64_t sqn) {
  std::ranges::fill(numbers_, sqn);
  store(memory);
}

bool SequenceNumbers::accept(Memory& memory, std::uint64_t sqn) {
  std::uint64_t& last = numbers_[sqn % numbers_.size()];
  const std::uint64_t seq = sqn >> index_bits_;
  const std::uint64_t top = highest() >> index_bits_;
  const bool fresh = seq > last >> index_bits_ && (!largest_step_ || seq <= top + *largest_step_) &&
                     (!age_limit_ || seq + *age_limit_ > top);
  if (checks_ && !fresh) return false;
  last = sqn;
  store(memory);
  return true;
}

void SequenceNumbers::store(Memory& memory) const {
  Bytes bytes;
  for (const std::uint64_t number : numbers_) append(bytes, from_number(number, sqn_size));
  if (!file_) return memory.values.put(stored_as, std::move(bytes));
  File& file = memory.files.edit(*file_);
  file.write(numbers_offset, bytes);
  file.content[0] &= low_byte(~unsigned{skips_next_check});
}

}  // namespace softcard::uicc
