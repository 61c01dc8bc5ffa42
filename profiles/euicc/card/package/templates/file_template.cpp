#include "profiles/euicc/card/package/templates/file_template.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/templates/tables.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/layout.hpp"

namespace softcard::euicc::package {

// X.690 8.1.2
TlvTag TemplateFile::tag() const {
  constexpr unsigned first_long_number = 0x1F;
  return field < first_long_number ? 0xA0 + field : 0xBF00 + field;
}

Bytes TemplateFile::unit(std::size_t unit_size) const {
  if (content.ends_with('+'))
    return repeated(from_hex(content.substr(0, content.size() - 1)), unit_size);
  const std::size_t star = content.find('*');
  const Bytes head = from_hex(content.substr(0, star));
  if (star == std::string_view::npos) return padded(head, unit_size, telecom::erased);
  const Bytes tail = from_hex(content.substr(star + 1));
  const std::size_t tail_size = std::min(tail.size(), unit_size);
  return join(padded(head, unit_size - tail_size, head.back()), ByteView(tail).last(tail_size));
}

// TS 101 220 annex E and 3GPP2 C.S0065
Naa naa_of(ByteView aid) {
  constexpr std::uint8_t isim[] = {0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x04};
  constexpr std::uint8_t csim[] = {0xA0, 0x00, 0x00, 0x03, 0x43, 0x10, 0x02};
  if (starts_with(aid, uicc::start_of_usim_aid)) return Naa::usim;
  if (starts_with(aid, isim)) return Naa::isim;
  return starts_with(aid, csim) ? Naa::csim : Naa::none;
}

std::string_view name_of(Naa kind) {
  constexpr std::array<std::string_view, 4> names{"ADF", "USIM", "ISIM", "CSIM"};
  return names.at(static_cast<std::size_t>(kind));
}

Bytes FileTemplate::oid() const {
  return {0x67, 0x81, 0x0F, 0x01, 0x02, low_byte(number)};
}

std::optional<unsigned> FileTemplate::version_in(ByteView id) const {
  const Bytes first = oid();
  if (!starts_with(id, first) || id.size() > first.size() + 1) return std::nullopt;
  if (id.size() == first.size()) return 1;
  if (id.back() == 0 || id.back() > last_version) return std::nullopt;
  return id.back();
}

std::vector<const TemplateFile*> FileTemplate::files_of(unsigned version) const {
  std::vector<const TemplateFile*> rows;
  for (const TemplateFile& row : files) {
    if (row.since > version) continue;
    if (!rows.empty() && rows.back()->field == row.field) rows.pop_back();
    rows.push_back(&row);
  }
  return rows;
}

const std::vector<FileTemplate>& file_templates() {
  static const std::vector<FileTemplate> all = [] {
    std::vector<FileTemplate> joined;
    for (const auto table : {platform_templates, usim_templates, usim_directories_templates,
                             isim_templates, csim_templates})
      std::ranges::copy(table(), std::back_inserter(joined));
    return joined;
  }();
  return all;
}

const FileTemplate* template_of(TlvTag element) {
  const auto found = std::ranges::find(file_templates(), element, &FileTemplate::element);
  return found != file_templates().end() ? &*found : nullptr;
}

// X.690 8.19
std::string oid_text(ByteView oid) {
  constexpr std::uint8_t goes_on = 0x80;
  constexpr std::size_t longest = 32;
  std::string text;
  std::uint64_t arc = 0;
  for (const std::uint8_t byte : oid.first(std::min(oid.size(), longest))) {
    if (arc > UINT32_MAX) return to_hex(oid.first(std::min(oid.size(), longest)));
    arc = arc << 7 | (byte & (goes_on - 1U));
    if ((byte & goes_on) != 0) continue;
    const std::uint64_t root = std::min<std::uint64_t>(arc / 40, 2);
    text += text.empty() ? fmt::format("{}.{}", root, arc - 40 * root) : fmt::format(".{}", arc);
    arc = 0;
  }
  return text;
}

Bytes repeated(ByteView pattern, std::size_t size) {
  Bytes bytes;
  bytes.reserve(size + pattern.size());
  while (bytes.size() < size) append(bytes, pattern);
  bytes.resize(size);
  return bytes;
}

}  // namespace softcard::euicc::package
