#include "profiles/telecom/card/layout.hpp"

#include "card-core/bytes.hpp"
#include "profiles/telecom/card/service_table.hpp"

namespace softcard::telecom {

bool is_strict(const Memory& memory) {
  return memory.values.find(value::strict) != nullptr;
}

Phase phase_of(const Memory& memory) {
  return to_number(memory.value(value::phase)) == 1 ? Phase::one : Phase::two;
}

std::size_t footprint(std::size_t content_size) {
  constexpr std::size_t header_size = 16;
  return header_size + content_size;
}

std::size_t used_memory(const Memory& memory) {
  std::size_t used = 0;
  for (const auto& [path, file] : memory.files) used += footprint(file.content.size());
  return used;
}

std::size_t free_memory(const Memory& memory) {
  const std::size_t size = to_number(memory.value(value::memory));
  return size - std::min(size, used_memory(memory));
}

en726::ChvNames with_own_unblock_code(const Memory& memory, en726::ChvNames names) {
  const SecretCode* code = memory.codes.find(names.chv);
  if (code == nullptr) return names;
  const auto other = code->attributes.find(attribute::unblocked_by);
  if (other != code->attributes.end()) names.unblock = to_text(other->second);
  return names;
}

bool has_service(const Memory& memory, Service service) {
  const File* table = memory.files.find(path::service_table);
  return table != nullptr &&
         service_state(table->content, static_cast<unsigned>(service)) == ServiceState::active;
}

}  // namespace softcard::telecom
