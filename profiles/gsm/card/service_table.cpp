#include "profiles/gsm/card/service_table.hpp"

#include "card-core/bytes.hpp"

namespace softcard::gsm {
namespace {

constexpr unsigned per_byte = 4;
constexpr unsigned allocated = 1;
constexpr unsigned activated = 2;

unsigned shift_of(unsigned number) {
  return 2 * ((number - 1) % per_byte);
}

}  // namespace

ServiceState service_state(ByteView table, unsigned number) {
  const std::size_t index = (number - 1) / per_byte;
  const unsigned bits = index < table.size() ? table[index] >> shift_of(number) : 0;
  if ((bits & allocated) == 0) return ServiceState::absent;
  return (bits & activated) != 0 ? ServiceState::active : ServiceState::inactive;
}

void set_service(Bytes& table, unsigned number, ServiceState state) {
  const std::size_t index = (number - 1) / per_byte;
  table.resize(std::max(table.size(), index + 1));
  const unsigned bits = (state != ServiceState::absent ? allocated : 0) |
                        (state == ServiceState::active ? activated : 0);
  table[index] = low_byte((table[index] & ~((allocated | activated) << shift_of(number))) |
                          bits << shift_of(number));
}

}  // namespace softcard::gsm
