#include "profiles/telecom/card/fcp.hpp"

#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/levels.hpp"

namespace softcard::telecom {
namespace {

constexpr std::uint8_t special_information_tag = 0xC0;
constexpr std::uint8_t usable_when_deactivated = 0x40;

/// The file descriptor has the structure, the data coding, and for records two bytes of their
/// length and one of their count.
constexpr std::size_t record_length_offset = 2;

constexpr std::pair<Structure, std::uint8_t> descriptors[] = {{Structure::transparent, 0x01},
                                                              {Structure::linear_fixed, 0x02},
                                                              {Structure::cyclic, 0x06},
                                                              {Structure::directory, 0x38},
                                                              {Structure::ber_tlv, 0x39}};

/// Gives 0 unless the descriptor has a length that fits into a byte.
std::size_t record_length_in(ByteView descriptor) {
  if (descriptor.size() < record_length_offset + 2) return 0;
  const std::size_t length = to_number(descriptor.subspan(record_length_offset, 2));
  return length <= 0xFF ? length : 0;
}

/// Gives the last record that a reference names, in the nearest file with that id.
std::optional<ByteView> referenced_record(const Memory& memory, Path directory,
                                          ByteView reference) {
  const std::size_t number = reference.back();
  while (true) {
    const File* file = memory.files.find(directory.child(file_id_in(reference)));
    if (file != nullptr && file->has_record(number)) return file->record(number);
    if (directory.is_root()) return std::nullopt;
    directory = directory.parent();
  }
}

}  // namespace

// TS 102 222 has only tags of one byte.
Fcp::Fcp(ByteView bytes)
    : items_(objects_in(bytes, TlvForm::one_byte_tags).inside(fcp_tag::whole)) {}

std::optional<ByteView> Fcp::find_proprietary(TlvTag tag) const {
  return items_.find({fcp_tag::proprietary, tag});
}

std::optional<FileId> Fcp::id() const {
  const auto id = find(fcp_tag::id);
  if (!id || id->size() != sizeof(FileId)) return std::nullopt;
  return file_id_in(*id);
}

std::optional<std::size_t> Fcp::size() const {
  const auto size = find(fcp_tag::size);
  if (!size || size->empty() || size->size() > sizeof(std::uint32_t)) return std::nullopt;
  return to_number(*size);
}

std::optional<Structure> Fcp::structure() const {
  const auto descriptor = find(fcp_tag::descriptor);
  if (!descriptor || descriptor->empty()) return std::nullopt;
  return structure_in(descriptor->front());
}

std::optional<Tlv> Fcp::rules() const {
  for (const TlvTag tag :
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
    file.record_length = record_length_in(find(fcp_tag::descriptor).value_or(ByteView()));
    if (file.record_length == 0) return std::nullopt;
  }
  const auto wanted = size();
  if (!wanted || !fits_structure(file, *wanted)) return std::nullopt;
  file.content.assign(*wanted, erased);

  const ByteView status = find(fcp_tag::life_cycle).value_or(ByteView());
  if (status.size() == 1) file.active = !life_cycle::is_deactivated(status[0]);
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
    if (bytes->size() <= sizeof(FileId)) return std::nullopt;
    bytes = referenced_record(memory, directory, *bytes);
    if (!bytes) return default_levels(memory);
  }
  const bool is_compact = given->tag == AccessRules::compact_tag;
  const auto parsed = is_compact ? AccessRules::compact(*bytes) : AccessRules::expanded(*bytes);
  if (!parsed) return std::nullopt;
  return levels_of(memory, *parsed);
}

std::optional<Structure> structure_in(std::uint8_t descriptor) {
  for (const auto& [structure, bits] : descriptors) {
    if ((descriptor & ~shareable) == bits) return structure;
  }
  return std::nullopt;
}

bool fits_structure(const File& file, std::size_t size) {
  constexpr std::size_t max_size = 0xFFFF;
  constexpr std::size_t max_records = 255;
  if (!file.has_records()) return size <= max_size;
  if (size == 0 || size % file.record_length != 0) return false;
  return size / file.record_length <= max_records;
}

Bytes descriptor_of(const File& file) {
  constexpr std::uint8_t data_coding = 0x21;
  Bytes descriptor{shareable, data_coding};
  for (const auto& [structure, bits] : descriptors) {
    if (structure == file.structure) descriptor[0] |= bits;
  }
  if (file.has_records())
    append(descriptor, Bytes{0, low_byte(file.record_length), low_byte(file.record_count())});
  return descriptor;
}

Bytes special_information(const File& file) {
  if (!file.attributes.contains(en726::usable_when_inactive)) return {};
  return tlv(special_information_tag, Bytes{usable_when_deactivated});
}

TlvBuilder shape_objects(const Path& path, const File& file, Bytes descriptor) {
  // The count of records follows from the size here.
  if (file.has_records()) descriptor.pop_back();
  TlvBuilder objects;
  objects.add(fcp_tag::descriptor, descriptor);
  objects.add_number(fcp_tag::id, path.id(), sizeof(FileId));
  if (!file.is_directory()) objects.add_number(fcp_tag::size, file.content.size(), 2);
  objects.add_unless_empty(fcp_tag::proprietary, special_information(file));
  return objects;
}

}  // namespace softcard::telecom
