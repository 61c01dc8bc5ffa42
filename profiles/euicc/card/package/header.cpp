#include "profiles/euicc/card/package/header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"
#include "profiles/telecom/card/layout.hpp"

namespace softcard::euicc::package {
namespace {

struct LackedService {
  TlvTag tag;
  std::string_view name;
};

constexpr LackedService lacked_services[] = {
    {0x80, "contactless"},
    {0x86, "cave"},
    {0x87, "gba-usim"},
    {0x88, "gba-isim"},
    {0x89, "mbms"},
    {0x8A, "eap"},
    {0x8B, "javacard"},
    {0x8C, "multos"},
    {0x94, "cat-tp"},
    {0x98, "suciCalculatorApi"},
    {0x99, "dns-resolution"},
    {0x9A, "scp11ac"},
    {0x9B, "scp11c-authorization-mechanism"},
    {0x9C, "s16mode"},
    {0x9D, "eaka"},
};

}  // namespace

void check_header(const Fields& header) {
  const unsigned major = header.number(header_field::major_version);
  const unsigned minor = header.number(header_field::minor_version);
  if (major != 2 && major != 3) {
    fail(Status::unsupported_profile_version,
         fmt::format("the package has version {}.{}, and the card takes 2 and 3", major, minor));
  }
  header.get(header_field::iccid);
  for (const Tlv& oid : header.inside(header_field::templates)) {
    const auto has_it = [&](const FileTemplate& known) {
      return known.version_in(oid.value).has_value();
    };
    if (std::ranges::none_of(file_templates(), has_it))
      fail(Status::template_not_supported, "the card lacks the template " + oid_text(oid.value));
  }
}

std::optional<uicc::KeptElement> rest_of_header(const Fields& header) {
  TlvBuilder services;
  std::vector<std::string_view> names;
  const Fields wanted = header.inside(header_field::services);
  for (const auto& [tag, name] : lacked_services) {
    if (!wanted.find({tag, name})) continue;
    services.add(tag, {});
    names.push_back(name);
  }
  TlvBuilder rest;
  rest.add_unless_empty(header_field::services.tag, services.bytes());
  for (const Field& field :
       {header_field::policy, header_field::connectivity, header_field::libraries}) {
    const std::optional<ByteView> value = header.find(field);
    if (!value) continue;
    rest.add(field.tag, *value);
    names.push_back(field.name);
  }
  if (names.empty()) return std::nullopt;
  return uicc::KeptElement{.summary = fmt::format("the header's {}", fmt::join(names, " and ")),
                           .coded = rest.wrapped_in(element::header)};
}

void take_iccid(Memory& memory, const Fields& header) {
  const Path path = memory.resolved(telecom::path::iccid);
  const Bytes iccid = with_swapped_nibbles(header.get(header_field::iccid));
  const File* file = memory.files.find(path);
  if (file != nullptr && file->content == Bytes(iccid.size(), telecom::erased))
    memory.files.edit(path).content = iccid;
}

}  // namespace softcard::euicc::package
