#include "profiles/gsm/card/commands/fcp.hpp"

#include "profiles/gsm/card/layout.hpp"

namespace softcard::gsm {
namespace {

using en726::Access;
namespace level = en726::level;

std::optional<Structure> structure_of(std::uint8_t descriptor) {
  constexpr std::uint8_t shareable = 0x40;
  switch (descriptor & ~shareable) {
    case 0x01: return Structure::transparent;
    case 0x02: return Structure::linear_fixed;
    case 0x06: return Structure::cyclic;
    case 0x38: return Structure::directory;
    default: return std::nullopt;
  }
}

}  // namespace

Fcp::Fcp(ByteView command_data) {
  const auto whole = TlvList::parse(command_data).value_or(TlvList()).find(fcp_tag::whole);
  if (whole) items_ = TlvList::parse(*whole).value_or(TlvList());
}

std::optional<FileId> Fcp::id() const {
  const auto id = items_.find(fcp_tag::id);
  if (!id || id->size() != sizeof(FileId)) return std::nullopt;
  return word(id->front(), id->back());
}

std::optional<std::size_t> Fcp::size() const {
  const auto size = items_.find(fcp_tag::size);
  if (!size || size->empty() || size->size() > 4) return std::nullopt;
  return to_number(*size);
}

std::optional<File> Fcp::file(const Memory& memory, const Path& directory) const {
  const ByteView descriptor = items_.find(fcp_tag::descriptor).value_or(ByteView());
  const auto structure = descriptor.empty() ? std::nullopt : structure_of(descriptor[0]);
  if (!structure) return std::nullopt;
  File file{.structure = *structure};
  if (is_uicc(memory)) add_uicc_attributes(file);
  if (file.is_directory()) return file;

  if (file.structure != Structure::transparent) {
    if (descriptor.size() < 4 || descriptor[2] != 0 || descriptor[3] == 0) return std::nullopt;
    file.record_length = descriptor[3];
  }
  const auto conditions = access(memory, directory);
  const auto wanted = size();
  if (!conditions || !wanted || !fits_structure(file, *wanted)) return std::nullopt;
  file.access = conditions->encode();
  file.content.assign(*wanted, erased);
  const ByteView life_cycle = items_.find(fcp_tag::life_cycle).value_or(ByteView());
  file.active = life_cycle.size() != 1 || (life_cycle[0] & 0xFD) != 0x04;
  return file;
}

std::optional<Access> Fcp::access(const Memory& memory, const Path& directory) const {
  if (const auto rules = items_.find(fcp_tag::expanded_rules)) return from_expanded(memory, *rules);
  if (const auto rules = items_.find(fcp_tag::compact_rules)) return from_compact(memory, *rules);
  if (const auto reference = items_.find(fcp_tag::referenced_rules)) {
    if (reference->size() < 3) return std::nullopt;
    if (const auto rules = referenced_rules(memory, directory, *reference))
      return from_expanded(memory, *rules);
  }
  const en726::Level admin = administrator(memory);
  return Access{.read = level::chv1, .update = admin, .rehabilitate = admin, .invalidate = admin};
}

void Fcp::add_uicc_attributes(File& file) const {
  if (file.is_directory()) {
    if (const auto name = items_.find(fcp_tag::name))
      file.attributes[attribute::aid] = to_bytes(*name);
    return;
  }
  file.attributes[attribute::arr] =
      to_bytes(items_.find(fcp_tag::referenced_rules).value_or(ByteView()));
  // Without the tag, the short id is the end of the file id.
  const Bytes usual{low_byte(id().value_or(0) << 3)};
  const ByteView short_id = items_.find(fcp_tag::short_id).value_or(usual);
  if (short_id.size() == 1 && short_id[0] >> 3 != 0)
    file.attributes[attribute::sfi] = {low_byte(short_id[0] >> 3)};
}

Bytes descriptor_of(const File& file) {
  constexpr std::uint8_t data_coding = 0x21;
  if (!file.has_records()) return {low_byte(file.is_directory() ? 0x78 : 0x41), data_coding};
  return {low_byte(file.structure == Structure::cyclic ? 0x46 : 0x42), data_coding, 0,
          low_byte(file.record_length), low_byte(file.record_count())};
}

Bytes rules_of(const Memory& memory, const File& file) {
  const ByteView reference = file.attribute(attribute::arr);
  return reference.empty() ? tlv(fcp_tag::expanded_rules, to_expanded(memory, file))
                           : tlv(fcp_tag::referenced_rules, reference);
}

Bytes short_id_of(const File& file) {
  const ByteView sfi = file.attribute(attribute::sfi);
  return tlv(fcp_tag::short_id, sfi.empty() ? Bytes() : Bytes{low_byte(sfi[0] << 3)});
}

Bytes creation_fcp(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  Bytes descriptor = descriptor_of(file);
  if (file.has_records()) descriptor.pop_back();
  Bytes items =
      join(tlv(fcp_tag::descriptor, descriptor), tlv(fcp_tag::id, from_number(path.id(), 2)));
  if (const ByteView aid = file.attribute(attribute::aid); !aid.empty())
    append(items, tlv(fcp_tag::name, aid));
  if (!file.is_directory())
    append(items,
           join(rules_of(memory, file), tlv(fcp_tag::size, from_number(file.content.size(), 2))));
  if (!file.is_directory() && is_uicc(memory)) append(items, short_id_of(file));
  return tlv(fcp_tag::whole, items);
}

bool fits_structure(const File& file, std::size_t size) {
  constexpr std::size_t max_records = 255;
  if (!file.has_records()) return size <= 0xFFFF;
  return size != 0 && size % file.record_length == 0 && size / file.record_length <= max_records;
}

}  // namespace softcard::gsm
