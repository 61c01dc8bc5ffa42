#include "profiles/euicc/host/package/packer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "profiles/applications/card/ara_m/storage.hpp"
#include "profiles/applications/card/table.hpp"
#include "profiles/euicc/card/package/difference.hpp"
#include "profiles/euicc/card/package/header.hpp"
#include "profiles/euicc/host/package/ota_writer.hpp"
#include "profiles/euicc/host/package/standard_form.hpp"
#include "profiles/euicc/host/package/tree_writer.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/telecom/card/toolkit/program.hpp"
#include "profiles/uicc/card/kept_elements.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/suci.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::euicc::package {
namespace {

std::set<TlvTag> services_for_files(const Memory& form) {
  constexpr unsigned concealed_by_card = 125;
  constexpr unsigned to_multiple = service::multiple_usim - service::usim;
  const std::map<Naa, TlvTag> of_kind{
      {Naa::usim, service::usim}, {Naa::isim, service::isim}, {Naa::csim, service::csim}};
  std::set<TlvTag> services;
  for (const auto& [path, file] : form.files) {
    if (file.structure == Structure::ber_tlv) services.insert(service::ber_tlv);
    const Naa kind = naa_of(file.attribute(uicc::attribute::aid));
    if (kind == Naa::none || !file.is_directory()) continue;
    if (!services.insert(of_kind.at(kind)).second) services.insert(of_kind.at(kind) + to_multiple);
    if (kind == Naa::usim && uicc::has_service(form, path, concealed_by_card))
      services.insert({service::get_identity, service::profile_a, service::profile_b});
  }
  return services;
}

Bytes header_element(const Memory& form, const TreeWriter& tree) {
  Bytes kept_header;
  for (const uicc::KeptElement& kept : uicc::kept_elements(form)) {
    if (starts_with(kept.coded, Bytes{element::header})) kept_header = kept.coded;
  }
  const TlvList kept = objects_in(kept_header).inside(element::header);
  std::set<TlvTag> wanted = services_for_files(form);
  wanted.insert(tree.algorithms().begin(), tree.algorithms().end());
  for (const Tlv& each : kept.inside(header_field::services.tag)) wanted.insert(each.tag);
  TlvBuilder services;
  for (const TlvTag tag : wanted) services.add(tag, {});
  TlvBuilder templates;
  for (const Bytes& oid : tree.templates()) templates.add(der::oid, oid);

  TlvBuilder header;
  const auto add_kept = [&](const Field& field) {
    if (const auto value = kept.find(field.tag)) header.add(field.tag, *value);
  };
  const Bytes* type = form.values.find(telecom::value::profile_type);
  const ByteView iccid = form.file(form.resolved(telecom::path::iccid)).content;
  // Version 2.3 has all that a UICC of ours needs, and more eUICCs take it than take version 3.
  header.add_number(header_field::major_version.tag, 2)
      .add_number(header_field::minor_version.tag, 3);
  header.add_unless_empty(header_field::profile_type.tag,
                          type != nullptr ? *type : form.value(value_name::made_from));
  header.add(header_field::iccid.tag,
             with_swapped_nibbles(padded(iccid, header_field::iccid.most, telecom::erased)));
  add_kept(header_field::policy);
  header.add(header_field::services.tag, services.bytes());
  header.add(header_field::templates.tag, templates.bytes());
  add_kept(header_field::connectivity);
  add_kept(header_field::libraries);
  return header.wrapped_in(element::header);
}

void warn_of_own_features(const Memory& card, const Warn& warn) {
  const auto has_value = [&](const char* name) { return card.values.find(name) != nullptr; };
  std::vector<std::string_view> features;
  if (has_value(telecom::toolkit::program_value)) features.emplace_back("the toolkit's menu");
  if (has_value(applications::tables_value)) features.emplace_back("the applications' tables");
  if (has_value(applications::ara_m::state_value)) features.emplace_back("ARA-M");
  if (card.text(telecom::value::algorithm).starts_with("comp128")) features.emplace_back("COMP128");
  if (card.codes.find(en726::universal_names.chv) != nullptr)
    features.emplace_back("the Universal PIN");
  if (!uicc::sysmocom::key_files(card).empty())
    features.emplace_back("the working of sysmocom's key files");
  if (has_value(uicc::terminated_value)) features.emplace_back("the card's termination");
  if (!features.empty())
    warn(
        fmt::format("the standard has no element for these, so only a softcard eUICC gets them: {}",
                    fmt::join(features, ", ")));
}

Bytes ended(const Bytes& header, ElementList elements) {
  elements.add(element::end, {});
  return join(header, elements.bytes());
}

bool has_same_rows(const Memory& one, const Memory& other) {
  return one.files.rows() == other.files.rows() && one.codes.rows() == other.codes.rows() &&
         one.values.rows() == other.values.rows();
}

/// Installs the standard's elements, adds what still differs, and checks that nothing does then.
void add_difference(ElementList& elements, const Bytes& header, const Memory& card) {
  Memory installed = unpack(ended(header, elements));
  const Bytes difference = encode_difference(installed, card);
  if (difference.empty()) return;
  apply_difference(installed, difference);
  if (!has_same_rows(installed, card)) fail(Status::bad_values, "it would not come back the same");
  TlvBuilder fields;
  fields.add(non_standard_field::issuer.tag, difference_issuer());
  fields.add(non_standard_field::content.tag, difference);
  elements.add(element::non_standard, fields.bytes(), ElementList::Support::optional);
}

}  // namespace

Bytes pack(const Memory& uicc, const Warn& warn) try {
  if (uicc.text(value_name::family) != "uicc")
    throw Error("this card is made from " + uicc.text(value_name::made_from) +
                ", and only a UICC can be a profile, such as usim");
  const Memory form = standard_form(uicc, warn);
  const File* iccid = form.files.find(form.resolved(telecom::path::iccid));
  if (iccid == nullptr || all_equal(iccid->content, telecom::erased))
    throw Error("a profile needs an ICCID, and this card has none");
  ElementList elements;
  TreeWriter tree(form, elements);
  tree.add_all();
  add_remote_management(elements, form);
  const Bytes header = header_element(form, tree);
  add_difference(elements, header, uicc);
  warn_of_own_features(uicc, warn);
  return ended(header, std::move(elements));
} catch (const Failure& failure) {
  throw Error(std::string("this card cannot be a profile package: ") + failure.what());
}

}  // namespace softcard::euicc::package
