#include "profiles/gsm/layout.hpp"

#include "card-core/bytes.hpp"
#include "card-core/en726/headers.hpp"
#include "profiles/gsm/codings/services.hpp"

namespace softcard::gsm {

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

bool has_service(const Memory& memory, Service service) {
  const File* table = memory.files.find(path::service_table);
  return table != nullptr &&
         service_state(table->content, static_cast<unsigned>(service)) == ServiceState::active;
}

Bytes header_of(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  Bytes header =
      file.is_directory()
          ? en726::directory_header(memory, path, free_memory(memory),
                                    low_byte(to_number(memory.value(value::characteristics))))
          : en726::file_header(path, file);
  if (phase_of(memory) == Phase::one) header[en726::file_type_offset] = 0;  // Still reserved.
  return header;
}

}  // namespace softcard::gsm
