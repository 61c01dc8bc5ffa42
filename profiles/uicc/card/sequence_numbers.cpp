#include "profiles/uicc/card/sequence_numbers.hpp"

#include "card-core/bytes.hpp"

namespace softcard::uicc {
namespace {

constexpr const char* stored_as = "sqn";
constexpr unsigned index_bits = 5;
constexpr std::size_t counters = 1 << index_bits;
constexpr std::uint64_t largest_step = 1 << 28;

using Numbers = std::array<std::uint64_t, counters>;

Numbers load(const Memory& memory) {
  const Bytes* stored = memory.values.find(stored_as);
  const Bytes bytes = padded(stored != nullptr ? *stored : Bytes(), counters * sqn_size, 0);
  Numbers numbers{};
  for (std::size_t i = 0; i < counters; ++i)
    numbers[i] = to_number(ByteView(bytes).subspan(i * sqn_size, sqn_size));
  return numbers;
}

void store(Memory& memory, const Numbers& numbers) {
  Bytes bytes;
  for (const std::uint64_t number : numbers) append(bytes, from_number(number, sqn_size));
  memory.values.put(stored_as, std::move(bytes));
}

}  // namespace

std::uint64_t highest_sqn(const Memory& memory) {
  return std::ranges::max(load(memory));
}

void set_sqn(Memory& memory, std::uint64_t sqn) {
  Numbers numbers{};
  numbers.fill(sqn);
  store(memory, numbers);
}

bool accept_sqn(Memory& memory, std::uint64_t sqn) {
  Numbers numbers = load(memory);
  std::uint64_t& last = numbers[sqn % counters];
  const std::uint64_t seq = sqn >> index_bits;
  if (seq <= last >> index_bits || seq > (std::ranges::max(numbers) >> index_bits) + largest_step)
    return false;
  last = sqn;
  store(memory, numbers);
  return true;
}

}  // namespace softcard::uicc
