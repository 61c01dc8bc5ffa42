#include "profiles/gsm/card/layout.hpp"

#include "card-core/bytes.hpp"
#include "card-core/en726/headers.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/card/service_table.hpp"

namespace softcard::gsm {

namespace {

/// Size, id, conditions, validity and structure are the file's as it is now.
Bytes in_physical_form(const Bytes& own, ByteView physical) {
  constexpr std::array<std::uint8_t, 15> own_bits{0,    0,    0xFF, 0xFF, 0xFF, 0xFF, 0,   0,
                                                  0xFF, 0xFF, 0xFF, 0x05, 0,    0xFF, 0xFF};
  Bytes header = to_bytes(physical);
  for (std::size_t i = 0; i < std::min(own_bits.size(), header.size()); ++i) {
    header[i] = low_byte((header[i] & ~own_bits[i]) | (own[i] & own_bits[i]));
  }
  return header;
}

}  // namespace

bool is_uicc(const Memory& memory) {
  return memory.text(value_name::family) == "uicc";
}

Path resolved(const Memory& memory, const Path& path) {
  const File* file = memory.files.find(path);
  if (file == nullptr || file->is_directory()) return path;
  const ByteView link = file->attribute(attribute::link);
  Path target;
  for (std::size_t i = 0; i + 1 < link.size() && i < 2 * Path::max_depth; i += 2)
    target = target.child(word(link[i], link[i + 1]));
  const File* real = link.empty() ? nullptr : memory.files.find(target);
  return real != nullptr && !real->is_directory() ? target : path;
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

bool has_service(const Memory& memory, Service service) {
  const File* table = memory.files.find(path::service_table);
  return table != nullptr &&
         service_state(table->content, static_cast<unsigned>(service)) == ServiceState::active;
}

Bytes header_of(const Memory& memory, const Path& path) {
  const Path real = resolved(memory, path);
  const File& file = memory.file(real);
  Bytes header =
      file.is_directory()
          ? en726::directory_header(memory, path, free_memory(memory),
                                    low_byte(to_number(memory.value(value::characteristics))))
          : en726::file_header(path.id(), file, conditions_of(memory, real));
  if (const ByteView physical = file.attribute(attribute::header); !physical.empty())
    return in_physical_form(header, physical);
  if (phase_of(memory) == Phase::one) header[en726::file_type_offset] = 0;  // Still reserved.
  return header;
}

}  // namespace softcard::gsm
