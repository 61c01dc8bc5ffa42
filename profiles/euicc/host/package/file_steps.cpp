#include "profiles/euicc/host/package/file_steps.hpp"

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/pins.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"
#include "profiles/euicc/card/protocol/der.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/fcp.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::euicc::package {
namespace {

struct StepTags {
  TlvTag create;
  TlvTag skip;
  TlvTag content;
};

/// Gives a fill pattern for the last record, which is the likeliest to be unused, or for the end.
Bytes fill_pattern_of(const File& file) {
  if (file.content.empty()) return {telecom::erased};
  const std::uint8_t last = file.content.back();
  if (!file.has_records()) return {last};
  const Bytes pattern = join(without_trailing(file.record(file.record_count()), last), Bytes{last});
  return pattern.size() <= fcp_field::fill_pattern.most ? pattern : Bytes{last};
}

Bytes type_of(const File& file) {
  Bytes type = telecom::descriptor_of(file);
  if (file.has_records()) type.pop_back();  // The count follows from the size.
  if (file.attributes.contains(uicc::attribute::unshareable)) type[0] ^= telecom::shareable;
  return type;
}

Bytes details_of_ef(const File& file, StepForm step_form) {
  TlvBuilder details;
  details.add_coded(telecom::special_information(file));
  if (file.structure == Structure::ber_tlv) return details.bytes();
  // Without a pattern, a template's own would hold.
  const Bytes pattern = fill_pattern_of(file);
  if (step_form == StepForm::in_template || pattern != Bytes{telecom::erased})
    details.add(fcp_field::fill_pattern.tag, pattern);
  return details.bytes();
}

Bytes descriptor_fields(const Memory& form, const Path& path, StepForm step_form) {
  const Path real = form.resolved(path);
  const File& named = form.file(path);
  const File& file = form.file(real);
  TlvBuilder fcp;
  fcp.add(fcp_field::descriptor.tag, type_of(file));
  fcp.add_number(fcp_field::id.tag, path.id(), sizeof(FileId));
  if (file.is_directory())
    fcp.add_unless_empty(fcp_field::name.tag, file.attribute(uicc::attribute::aid));
  if (uicc::is_terminated(file)) {
    fcp.add_number(fcp_field::life_cycle.tag, telecom::life_cycle::terminated);
  } else if (!file.active) {
    fcp.add_number(fcp_field::life_cycle.tag, telecom::life_cycle::deactivated);
  }
  fcp.add(fcp_field::rule.tag, named.attribute(uicc::attribute::arr));
  if (file.is_directory()) return fcp.add(fcp_field::pins.tag, listed_pins(form, path)).bytes();

  const std::size_t size = file.content.size();
  if (real == path) fcp.add_number(fcp_field::size.tag, size, size > 0xFF ? 2 : 1);
  const ByteView sfi = named.attribute(uicc::attribute::sfi);
  fcp.add(fcp_field::short_id.tag,
          sfi.empty() ? Bytes() : Bytes{low_byte(sfi[0] << uicc::short_id_shift)});
  if (real != path) return fcp.add(fcp_field::link.tag, real.ids()).bytes();
  return fcp.add_unless_empty(fcp_field::details.tag, details_of_ef(file, step_form)).bytes();
}

/// Writes the runs that differ from the pattern. A short gap costs less than a skip.
void add_content(TlvBuilder& steps, const File& file, const StepTags& tags) {
  constexpr std::size_t shortest_skip = 6;
  const ByteView content = file.content;
  if (file.structure == Structure::ber_tlv) {
    steps.add_unless_empty(tags.content, content.first(DataObjects(content).size()));
    return;
  }
  const Bytes pattern = fill_pattern_of(file);
  const Bytes filled =
      repeated(padded(pattern, file.first_unit().size(), pattern.back()), content.size());
  std::size_t position = 0;
  for (std::size_t start = 0; start < content.size(); ++start) {
    if (content[start] == filled[start]) continue;
    std::size_t end = start + 1;
    for (std::size_t at = end; at < content.size() && at < end + shortest_skip; ++at) {
      if (content[at] != filled[at]) end = at + 1;
    }
    if (start != position) steps.add_coded(der::number(tags.skip, start - position));
    steps.add(tags.content, content.subspan(start, end - start));
    position = end;
    start = end - 1;
  }
}

}  // namespace

Bytes file_steps(const Memory& form, const Path& path, StepForm step_form) {
  constexpr StepTags in_template{file_step::descriptor, file_step::skip, file_step::content};
  constexpr StepTags generic{management_step::create, management_step::skip,
                             management_step::content};
  const StepTags& tags = step_form == StepForm::in_template ? in_template : generic;
  TlvBuilder steps;
  steps.add(tags.create, descriptor_fields(form, path, step_form));
  if (form.resolved(path) == path && !form.file(path).is_directory())
    add_content(steps, form.file(path), tags);
  return steps.bytes();
}

Bytes listed_pins(const Memory& form, const Path& directory) {
  constexpr TlvTag key_tag = 0x83;
  const Bytes status = uicc::pin_status(form, directory);
  Bytes references;
  for (const auto& [tag, value] : objects_in(status)) {
    if (tag != key_tag || value.size() != 1 || !is_pin_reference(value[0])) continue;
    const std::string name = uicc::names_of_key(form, directory, value[0]).chv;
    if (form.codes.find(name) != nullptr && !contains(references, value))
      references.push_back(value[0]);
  }
  return references;
}

}  // namespace softcard::euicc::package
