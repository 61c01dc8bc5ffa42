#include "profiles/gsm/card/layout.hpp"

#include "card-core/bytes.hpp"
#include "card-core/en726/access.hpp"
#include "card-core/en726/headers.hpp"
#include "profiles/gsm/card/service_table.hpp"

namespace softcard::gsm {

namespace {

constexpr std::size_t read_and_update_offset = 8;
constexpr std::size_t least_directory_header = 22;

Bytes in_phase(const Memory& memory, Bytes header) {
  if (phase_of(memory) == Phase::one) header[en726::file_type_offset] = 0;  // Still reserved.
  return header;
}

/// The codes are as they are now. Free memory and the counts of files have moved as ours have,
/// since the physical card has more files than its export.
Bytes directory_in_physical_form(ByteView own, ByteView earlier, ByteView physical) {
  struct Field {
    std::size_t offset;
    std::size_t size;
  };
  Bytes header = to_bytes(physical);
  for (const Field field : {Field{2, 2}, Field{14, 1}, Field{15, 1}}) {
    const auto in = [&](ByteView bytes) {
      return static_cast<std::int64_t>(to_number(bytes.subspan(field.offset, field.size)));
    };
    const std::int64_t moved =
        std::clamp<std::int64_t>(in(physical) + in(own)-in(earlier), 0, (1 << 8 * field.size) - 1);
    std::ranges::copy(from_number(moved, field.size), &header[field.offset]);
  }
  header[13] = low_byte((header[13] & 0x7F) | (own[13] & 0x80));
  std::ranges::copy(own.subspan(18, 4), &header[18]);
  return header;
}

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

bool has_service(const Memory& memory, Service service) {
  const File* table = memory.files.find(path::service_table);
  return table != nullptr &&
         service_state(table->content, static_cast<unsigned>(service)) == ServiceState::active;
}

Bytes directory_header(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  Bytes own = en726::directory_header(memory, path, free_memory(memory),
                                      low_byte(to_number(memory.value(value::characteristics))));
  const ByteView physical = file.attribute(attribute::header);
  const ByteView earlier = file.attribute(attribute::header_at_import);
  if (physical.size() >= least_directory_header && earlier.size() == own.size())
    return directory_in_physical_form(own, earlier, physical);
  return in_phase(memory, std::move(own));
}

Bytes file_header(const Memory& memory, const Path& path, ByteView conditions) {
  const File& file = memory.file(memory.resolved(path));
  Bytes own = en726::file_header(path.id(), file, conditions);
  if (path == path::iccid && is_strict(memory)) own[read_and_update_offset] |= en726::level::never;
  const ByteView physical = file.attribute(attribute::header);
  return physical.empty() ? in_phase(memory, std::move(own)) : in_physical_form(own, physical);
}

}  // namespace softcard::gsm
