#include "profiles/euicc/card/package/descriptor.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "card-core/en726/access.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/fcp.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {
namespace {

[[noreturn]] void fail_for_lack_of(const Field& field) {
  fail(Status::bad_values, fmt::format("neither the package nor a template gives {}", field.name));
}

}  // namespace

Descriptor::Descriptor(const Fields& fcp, const TemplateFile* row)
    : fcp_(fcp),
      details_(fcp.find(fcp_field::details).value_or(ByteView()), fcp_field::details.name),
      row_(row) {}

FileId Descriptor::id() const {
  if (const auto given = fcp_.find(fcp_field::id)) return file_id_in(*given);
  if (row_ == nullptr) fail(Status::bad_values, "a new file has no fileID");
  if (row_->id == 0) fail(Status::bad_values, fmt::format("{} has no fileID", row_->name));
  return row_->id;
}

std::optional<ByteView> Descriptor::link() const {
  const std::optional<ByteView> path = fcp_.find(fcp_field::link);
  return path && !path->empty() ? path : std::nullopt;
}

File Descriptor::file(const Path& directory) const {
  File file{.structure = structure()};
  if (row_ != nullptr) file.name = row_->name;
  file.attributes[uicc::attribute::arr] = rule(directory);
  if (file.is_directory()) {
    if (const auto aid = fcp_.find(fcp_field::name))
      file.attributes[uicc::attribute::aid] = to_bytes(*aid);
    if (const auto keys = fcp_.find(fcp_field::pins); keys && !keys->empty())
      file.attributes[uicc::attribute::listed_keys] = to_bytes(*keys);
    take_state(file);
    return file;
  }
  take_short_id(file);
  if (link()) {
    file.structure = Structure::transparent;
    file.attributes[uicc::attribute::own_rules] = {};
    return file;
  }
  take_state(file);
  take_size(file);
  const std::size_t unit_size = file.has_records() ? file.record_length : file.content.size();
  if (file.structure != Structure::ber_tlv)
    file.content = repeated(unit(unit_size), file.content.size());
  return file;
}

// TS 102 221 11.1.1.4.3
Structure Descriptor::structure() const {
  const std::optional<ByteView> given = fcp_.find(fcp_field::descriptor);
  if (!given && row_ == nullptr) fail_for_lack_of(fcp_field::descriptor);
  if (!given) return row_->structure;
  const std::optional<Structure> structure = telecom::structure_in(given->front());
  if (!structure)
    fail(Status::feature_not_supported,
         "the card has no files of the type " + byte_to_hex(given->front()));
  return *structure;
}

Bytes Descriptor::rule(const Path& directory) const {
  constexpr FileId arr_in_directory = 0x6F06;
  const std::optional<ByteView> given = fcp_.find(fcp_field::rule);
  if (given && given->size() > sizeof(FileId)) return to_bytes(*given);
  if (given && given->size() == sizeof(FileId))
    fail(Status::bad_values, "securityAttributesReferenced has no record");
  if (!given && (row_ == nullptr || row_->rule == 0)) fail_for_lack_of(fcp_field::rule);
  const bool is_at_top = directory.is_root() || fcp_.find(fcp_field::name);
  const FileId arr = is_at_top ? uicc::path::arr.id() : arr_in_directory;
  return join(from_number(arr, sizeof(FileId)), Bytes{given ? given->front() : row_->rule});
}

void Descriptor::take_state(File& file) const {
  namespace life_cycle = telecom::life_cycle;
  if (const auto status = fcp_.find(fcp_field::life_cycle)) {
    const bool is_terminated = (status->front() & 0xFC) == life_cycle::terminated;
    file.active = !is_terminated && !life_cycle::is_deactivated(status->front());
    if (is_terminated) file.attributes[uicc::attribute::terminated] = {};
  }
  const std::optional<ByteView> type = fcp_.find(fcp_field::descriptor);
  if (type && (type->front() & telecom::shareable) == 0)
    file.attributes[uicc::attribute::unshareable] = {};
  const std::optional<ByteView> special = details_.find(fcp_field::special);
  if (special && (special->front() & fcp_field::usable_when_deactivated) != 0)
    file.attributes[en726::usable_when_inactive] = {};
}

void Descriptor::take_short_id(File& file) const {
  constexpr unsigned short_id_bits = 0x1F;
  unsigned short_id = row_ != nullptr ? row_->short_id : id() & short_id_bits;
  if (const auto given = fcp_.find(fcp_field::short_id))
    short_id = given->empty() ? 0 : given->front() >> uicc::short_id_shift;
  if (short_id != 0 && short_id <= uicc::last_short_id)
    file.attributes[uicc::attribute::sfi] = {low_byte(short_id)};
}

void Descriptor::take_size(File& file) const {
  constexpr std::size_t length_offset = 2;
  constexpr std::size_t largest_file = 0xFFFF;
  const TemplateFile row = row_ != nullptr ? *row_ : TemplateFile();
  std::size_t size = row.size;
  if (file.structure == Structure::linear_fixed || file.structure == Structure::cyclic) {
    const ByteView type = fcp_.find(fcp_field::descriptor).value_or(ByteView());
    const bool has_length = type.size() == length_offset + 2;
    file.record_length = has_length ? to_number(type.subspan(length_offset)) : row.size;
    if (file.record_length == 0 || file.record_length > 0xFF)
      fail(Status::bad_values,
           "a record has 1 to 255 bytes, and the fileDescriptor must say how many");
    size = row.records * file.record_length;
  }
  const std::optional<ByteView> given = fcp_.find(fcp_field::size);
  if (!given && size == 0) fail_for_lack_of(fcp_field::size);
  if (given) size = to_number(*given);
  if (file.structure == Structure::ber_tlv) {
    const std::size_t most = to_number(details_.find(fcp_field::maximum_size).value_or(ByteView()));
    size = std::max(size, std::min(most, largest_file));
  }
  if (size > largest_file) fail(Status::not_enough_memory, "a file has at most 65535 bytes");
  if (!telecom::fits_structure(file, size)) {
    fail(Status::bad_values,
         fmt::format("{} bytes are not 1 to 255 records of {}", size, file.record_length));
  }
  file.content.assign(size, telecom::erased);
}

// TS 102 222 6.3.2.2.2
Bytes Descriptor::unit(std::size_t size) const {
  if (const auto pattern = details_.find(fcp_field::fill_pattern))
    return padded(*pattern, size, pattern->back());
  if (const auto pattern = details_.find(fcp_field::repeat_pattern))
    return repeated(*pattern, size);
  return row_ != nullptr ? row_->unit(size) : Bytes(size, telecom::erased);
}

}  // namespace softcard::euicc::package
