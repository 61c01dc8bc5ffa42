#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/bit_table.hpp"
#include "card-core/data_objects.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/gsm/host/decoders.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/pin_references.hpp"
#include "profiles/uicc/card/rules.hpp"
#include "profiles/uicc/card/sysmocom.hpp"
#include "profiles/uicc/host/family.hpp"
#include "profiles/uicc/host/five_g.hpp"

namespace softcard::uicc {
namespace {

std::vector<unsigned> available_services(const Memory& memory) {
  const File* table = memory.files.find(path::service_table);
  return numbers_of_set_bits(table != nullptr ? ByteView(table->content) : ByteView());
}

Facts decode_own_file(const Memory& memory, const Path& path) {
  const File& file = memory.file(path);
  Facts facts;
  if (path == path::service_table) {
    if (const auto numbers = available_services(memory); !numbers.empty())
      facts.push_back({"services", fmt::format("{}", fmt::join(numbers, ", "))});
  } else if (file.structure == Structure::ber_tlv) {
    for (const DataObjects::Object& object : DataObjects(file.content))
      facts.push_back({"object " + to_hex(object.tag),
                       to_hex(object.whole.subspan(
                           ObjectHead::parse(object.whole).value_or(ObjectHead()).size))});
  } else if (path.parent() == path::usim) {
    facts = gsm::decode_like(memory, path, gsm::path::df_gsm.id());
    if (facts.empty()) facts = gsm::decode_like(memory, path, gsm::path::sms.parent().id());
  } else {
    facts = decode_five_g_file(memory, path);
  }
  return facts;
}

// Keys, KeysPS and EPSNSC; Kc and KcGPRS in GSM-ACCESS; and the security contexts and keys of DF
// 5GS.
bool holds_key(const Memory& memory, const Path& path) {
  constexpr std::array<FileId, 5> keys{0x6F08, 0x6F09, 0x6FE4, 0x4F20, 0x4F52};
  constexpr FileId phonebook = 0x5F3A;
  constexpr FileId five_gs = 0x5FC0;
  if (path.id() == sysmocom::umts_keys || path.id() == sysmocom::gsm_keys) return true;
  if (path.parent().id() == five_gs) return path.id() >= 0x4F03 && path.id() <= 0x4F05;
  constexpr FileId graphics = 0x5F50;
  constexpr FileId proxy_address = 0x6F09;
  const File* directory = memory.files.find(path.parent());
  if (path.id() == proxy_address && directory != nullptr && is_isim(*directory)) return false;
  return path.parent().id() != phonebook && path.parent().id() != graphics &&
         std::ranges::count(keys, path.id()) > 0;
}

/// Such as "chv1 or (chv2 and adm1)".
std::string text_of(const Memory& memory, const Condition& condition, bool nested = false) {
  using enum Condition::Kind;
  if (condition.kind == key) {
    const en726::Level level = gsm::level_of_key(memory, condition.key);
    if (level != en726::level::never) return en726::level_name(memory, level);
    const std::string name = names_of_key(condition.key).chv;
    return name.empty() ? "key " + byte_to_hex(condition.key) : name;
  }
  if (condition.parts.empty()) return condition.kind == any_of ? "never" : "always";
  if (condition.parts.size() == 1 && condition.kind != none_of)
    return text_of(memory, condition.parts[0], nested);
  std::vector<std::string> parts;
  for (const Condition& part : condition.parts) parts.push_back(text_of(memory, part, true));
  const std::string joined =
      fmt::format("{}", fmt::join(parts, condition.kind == all_of ? " and " : " or "));
  if (condition.kind == none_of) return "not (" + joined + ')';
  return nested ? '(' + joined + ')' : joined;
}

/// A directory shows its rules only if it has been given some.
Facts access_of(const Memory& memory, const FileView& shown) {
  using en726::Action;
  using Named = std::pair<const char*, Operation>;
  const File& holder = memory.file(rule_holder(memory, shown.path));
  if (holder.attribute(attribute::arr).empty() && holder.attribute(attribute::rules).empty())
    return en726::access_facts(memory, holder);
  std::vector<Named> operations{{"create EF", {access_mode::create_ef}},
                                {"create DF", {access_mode::create_df}}};
  if (!holder.is_directory()) {
    operations = {{"read", gsm::operation_of(Action::read)},
                  {"update", gsm::operation_of(Action::update)},
                  {"invalidate", gsm::operation_of(Action::invalidate)},
                  {"rehabilitate", gsm::operation_of(Action::rehabilitate)}};
    if (shown.structure == Structure::cyclic)
      operations.insert(operations.begin() + 2, {"increase", gsm::operation_of(Action::increase)});
  }
  Facts facts;
  for (const auto& [label, operation] : operations)
    facts.push_back({label, text_of(memory, condition_for(memory, shown.path, operation)
                                                .value_or(Condition::never()))});
  if (const auto removal = condition_for(memory, shown.path, {access_mode::delete_self}))
    facts.push_back({"delete", text_of(memory, *removal)});
  return facts;
}

}  // namespace

const gsm::Neighbour& usim_beside_sim() {
  static const gsm::Neighbour usim{path::usim, decode_own_file, holds_key};
  return usim;
}

void complete_view(CardView& view, const Memory& memory, Secrets secrets) {
  gsm::complete_view(view, memory, secrets, usim_beside_sim());
  for (const unsigned number : available_services(memory))
    view.services.push_back({"usim", number, "", true});
  for (FileView& shown : view.files) {
    shown.access = access_of(memory, shown);
    const ByteView aid = memory.file(shown.path).attribute(attribute::aid);
    if (!aid.empty()) shown.decoded.push_back({"AID", to_hex(aid)});
  }
}

}  // namespace softcard::uicc
