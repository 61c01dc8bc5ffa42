#include "profiles/gsm/card/fcp.hpp"

#include "profiles/gsm/card/layout.hpp"
#include "profiles/gsm/card/levels.hpp"

namespace softcard::gsm {
namespace {

constexpr std::uint8_t shareable = 0x40;
constexpr std::uint8_t special_information_tag = 0xC0;
constexpr std::uint8_t usable_when_deactivated = 0x40;

constexpr std::pair<Structure, std::uint8_t> descriptors[] = {{Structure::transparent, 0x01},
                                                              {Structure::linear_fixed, 0x02},
                                                              {Structure::cyclic, 0x06},
                                                              {Structure::directory, 0x38},
                                                              {Structure::ber_tlv, 0x39}};

/// The last record that a reference names, in the nearest file with that id.
std::optional<ByteView> referenced_record(const Memory& memory, Path directory,
                                          ByteView reference) {
  for (;; directory = directory.parent()) {
    const File* file = memory.files.find(directory.child(word(reference[0], reference[1])));
    if (file != nullptr && reference.back() >= 1 && reference.back() <= file->record_count())
      return file->record(reference.back());
    if (directory.is_root()) return std::nullopt;
  }
}

}  // namespace

Fcp::Fcp(ByteView bytes) : items_(objects_in(objects_in(bytes).find(fcp_tag::whole))) {}

std::optional<ByteView> Fcp::find_proprietary(std::uint8_t tag) const {
  return objects_in(find(fcp_tag::proprietary)).find(tag);
}

std::optional<FileId> Fcp::id() const {
  const auto id = find(fcp_tag::id);
  if (!id || id->size() != sizeof(FileId)) return std::nullopt;
  return word(id->front(), id->back());
}

std::optional<std::size_t> Fcp::size() const {
  const auto size = find(fcp_tag::size);
  if (!size || size->empty() || size->size() > 4) return std::nullopt;
  return to_number(*size);
}

std::optional<Structure> Fcp::structure() const {
  const ByteView descriptor = find(fcp_tag::descriptor).value_or(ByteView());
  for (const auto& [structure, bits] : descriptors) {
    if (!descriptor.empty() && (descriptor[0] & ~shareable) == bits) return structure;
  }
  return std::nullopt;
}

std::optional<Tlv> Fcp::rules() const {
  for (const std::uint8_t tag :
       {AccessRules::expanded_tag, AccessRules::compact_tag, AccessRules::referenced_tag}) {
    if (const auto value = find(tag)) return Tlv{tag, *value};
  }
  return std::nullopt;
}

std::optional<File> Fcp::file() const {
  const auto kind = structure();
  if (!kind) return std::nullopt;
  File file{.structure = *kind};
  if (file.is_directory()) return file;

  if (kind == Structure::linear_fixed || kind == Structure::cyclic) {
    const ByteView descriptor = find(fcp_tag::descriptor).value_or(ByteView());
    if (descriptor.size() < 4 || descriptor[2] != 0 || descriptor[3] == 0) return std::nullopt;
    file.record_length = descriptor[3];
  }
  const auto wanted = size();
  if (!wanted || !fits_structure(file, *wanted)) return std::nullopt;
  file.content.assign(*wanted, erased);
  const ByteView life_cycle = find(fcp_tag::life_cycle).value_or(ByteView());
  file.active = life_cycle.size() != 1 || (life_cycle[0] & 0xFD) != 0x04;
  const ByteView special = find_proprietary(special_information_tag).value_or(ByteView());
  if (special.size() == 1 && (special[0] & usable_when_deactivated) != 0)
    file.attributes[en726::usable_when_inactive] = {};
  return file;
}

std::optional<Bytes> Fcp::levels(const Memory& memory, const Path& directory) const {
  const std::optional<Tlv> given = rules();
  if (!given) return default_levels(memory);
  std::optional<ByteView> bytes = given->value;
  if (given->tag == AccessRules::referenced_tag) {
    if (bytes->size() < 3) return std::nullopt;
    bytes = referenced_record(memory, directory, *bytes);
    if (!bytes) return default_levels(memory);
  }
  const auto parsed = given->tag == AccessRules::compact_tag ? AccessRules::compact(*bytes)
                                                             : AccessRules::expanded(*bytes);
  return parsed ? std::optional(levels_of(memory, *parsed)) : std::nullopt;
}

bool fits_structure(const File& file, std::size_t size) {
  constexpr std::size_t max_records = 255;
  if (!file.has_records()) return size <= 0xFFFF;
  return size != 0 && size % file.record_length == 0 && size / file.record_length <= max_records;
}

Bytes descriptor_of(const File& file) {
  constexpr std::uint8_t data_coding = 0x21;
  Bytes descriptor{shareable, data_coding};
  for (const auto& [structure, bits] : descriptors)
    descriptor[0] |= structure == file.structure ? bits : 0;
  if (file.has_records())
    append(descriptor, Bytes{0, low_byte(file.record_length), low_byte(file.record_count())});
  return descriptor;
}

Bytes special_information(const File& file) {
  if (!file.attributes.contains(en726::usable_when_inactive)) return {};
  return {special_information_tag, 1, usable_when_deactivated};
}

Bytes shape_items(const Path& path, const File& file) {
  Bytes descriptor = descriptor_of(file);
  if (file.has_records()) descriptor.pop_back();
  Bytes items =
      join(tlv(fcp_tag::descriptor, descriptor), tlv(fcp_tag::id, from_number(path.id(), 2)));
  if (!file.is_directory()) append(items, tlv(fcp_tag::size, from_number(file.content.size(), 2)));
  if (const Bytes special = special_information(file); !special.empty())
    append(items, tlv(fcp_tag::proprietary, special));
  return items;
}

}  // namespace softcard::gsm
