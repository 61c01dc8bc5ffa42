#include "card-core/bit_table.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/telecom/host/tools.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/rules.hpp"
#include "profiles/uicc/host/family.hpp"
#include "profiles/uicc/host/package_parts.hpp"
#include "profiles/uicc/host/rule_words.hpp"

namespace softcard::uicc {
namespace {

std::vector<unsigned> available_services(const Memory& memory) {
  const File* table = memory.files.find(path::service_table);
  return numbers_of_set_bits(table != nullptr ? ByteView(table->content) : ByteView());
}

Facts object_facts(const File& file) {
  Facts facts;
  for (const DataObjects::Object& object : DataObjects(file.content))
    facts.push_back({"object " + to_hex(object.tag), to_hex(object.value)});
  return facts;
}

/// A directory shows its rules only if it has been given some.
Facts access_of(const Memory& memory, const FileView& shown) {
  using en726::Action;
  const File& holder = memory.file(rule_holder(memory, shown.path));
  if (!has_rules(holder)) return en726::access_facts(memory, holder);
  Facts facts;
  const auto add = [&](const char* label, const Operation& operation) {
    const std::optional<Condition> condition = condition_for(memory, shown.path, operation);
    facts.push_back({label, text_of(memory, condition.value_or(Condition::never()))});
  };
  if (holder.is_directory()) {
    add("create EF", {access_mode::create_ef});
    add("create DF", {access_mode::create_df});
  } else {
    add("read", telecom::operation_of(Action::read));
    add("update", telecom::operation_of(Action::update));
    if (shown.structure == Structure::cyclic)
      add("increase", telecom::operation_of(Action::increase));
    add("invalidate", telecom::operation_of(Action::invalidate));
    add("rehabilitate", telecom::operation_of(Action::rehabilitate));
  }
  if (const auto removal = condition_for(memory, shown.path, {access_mode::delete_self}))
    facts.push_back({"delete", text_of(memory, *removal)});
  return facts;
}

}  // namespace

void complete_view(CardView& view, const Memory& memory, Secrets secrets) {
  telecom::complete_view(view, memory, secrets, standard_files());
  std::ranges::move(package_facts(memory), std::back_inserter(view.state));
  for (const unsigned number : available_services(memory))
    view.services.push_back({.application = "usim", .number = number, .active = true});
  for (FileView& shown : view.files) {
    shown.access = access_of(memory, shown);
    const bool is_shown = shown.content.has_value();
    if (shown.structure == Structure::ber_tlv && is_shown && shown.decoded.empty()) {
      shown.decoded = object_facts(memory.file(shown.path));
      shown.explained = !shown.decoded.empty();
    }
    const ByteView aid = memory.file(shown.path).attribute(attribute::aid);
    if (!aid.empty()) shown.decoded.push_back({"AID", to_hex(aid)});
  }
}

}  // namespace softcard::uicc
