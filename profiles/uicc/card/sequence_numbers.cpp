#include "profiles/uicc/card/sequence_numbers.hpp"

#include "card-core/bytes.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc {
namespace {

// sysmocom's file has these flags and the bits of the index, a second byte, the largest step, the
// age limit, and then the numbers.
enum : std::uint8_t {
  checks_numbers = 0x10,
  checks_age = 0x20,
  checks_step = 0x40,
  skips_next_check = 0x80
};
constexpr std::size_t largest_step_offset = 2;
constexpr std::size_t age_limit_offset = largest_step_offset + sqn_size;

std::uint64_t sqn_at(ByteView bytes, std::size_t offset) {
  return to_number(bytes.subspan(offset, sqn_size));
}

bool has_all_numbers(ByteView file) {
  if (file.empty()) return false;
  const std::size_t count = std::size_t{1} << low_nibble(file[0]);
  return file.size() >= SequenceNumbers::numbers_offset + count * sqn_size;
}

}  // namespace

SequenceNumbers::SequenceNumbers(const Memory& memory, const Path& application) {
  const Path place = application.child(sysmocom::sequence_numbers);
  const File* file = sysmocom::find(memory, place);
  ByteView stored;
  if (file != nullptr && has_all_numbers(file->content)) {
    file_ = memory.resolved(place);
    read_limits(file->content);
    stored = ByteView(file->content).subspan(numbers_offset);
  } else {
    take_parameters(memory, application);
    if (const Bytes* value = memory.values.find(value_)) stored = *value;
  }
  numbers_.resize(std::size_t{1} << index_bits_);
  const std::size_t count = std::min(numbers_.size(), stored.size() / sqn_size);
  for (std::size_t i = 0; i < count; ++i) numbers_[i] = sqn_at(stored, i * sqn_size);
}

std::string SequenceNumbers::value_name_of(FileId application) {
  return std::string(value_name) + '_' + to_hex(from_number(application, sizeof(FileId)));
}

void SequenceNumbers::take_parameters(const Memory& memory, const Path& application) {
  const AkaParameters parameters = AkaParameters::of(memory, application);
  checks_ = parameters.xor_checks_sqn || parameters.keys(memory).algorithm != "xor";
  largest_step_ = parameters.largest_step;
  age_limit_ = parameters.age_limit;
  if (parameters.counters_of) value_ = value_name_of(*parameters.counters_of);
}

void SequenceNumbers::read_limits(ByteView file) {
  const std::uint8_t flags = file[0];
  index_bits_ = low_nibble(flags);
  checks_ = (flags & checks_numbers) != 0 && (flags & skips_next_check) == 0;
  if ((flags & checks_step) != 0) largest_step_ = sqn_at(file, largest_step_offset) >> index_bits_;
  if ((flags & checks_age) != 0) age_limit_ = sqn_at(file, age_limit_offset) >> index_bits_;
}

std::uint64_t SequenceNumbers::highest() const {
  return std::ranges::max(numbers_);
}

void SequenceNumbers::set(Memory& memory, std::uint64_t sqn) {
  std::ranges::fill(numbers_, sqn);
  store(memory);
}

bool SequenceNumbers::is_fresh(std::uint64_t sqn) const {
  const std::uint64_t seq = sqn >> index_bits_;
  const std::uint64_t last_seq = numbers_[sqn % numbers_.size()] >> index_bits_;
  const std::uint64_t highest_seq = highest() >> index_bits_;
  if (seq <= last_seq) return false;
  if (largest_step_ && seq > highest_seq + *largest_step_) return false;
  return !age_limit_ || seq + *age_limit_ > highest_seq;
}

bool SequenceNumbers::accept(Memory& memory, std::uint64_t sqn) {
  if (checks_ && !is_fresh(sqn)) return false;
  numbers_[sqn % numbers_.size()] = sqn;
  store(memory);
  return true;
}

void SequenceNumbers::store(Memory& memory) const {
  Bytes bytes;
  for (const std::uint64_t number : numbers_) append(bytes, from_number(number, sqn_size));
  if (!file_) {
    memory.values.put(value_, std::move(bytes));
    return;
  }
  File& file = memory.files.edit(*file_);
  file.write(numbers_offset, bytes);
  file.content[0] &= low_byte(~unsigned{skips_next_check});
}

}  // namespace softcard::uicc
