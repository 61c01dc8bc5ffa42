// What a UICC's personalization has beyond a SIM's.
#include "card-core/access_rules.hpp"
#include "profiles/applications/host/ara_m/ara_m.hpp"
#include "profiles/kit/chv_script.hpp"
#include "profiles/telecom/card/commands/commands.hpp"
#include "profiles/telecom/host/tools.hpp"
#include "profiles/uicc/card/data_objects.hpp"
#include "profiles/uicc/card/fcp.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/rules.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::uicc {
namespace {

/// A strict card resizes a file only by a rule. The script restores EF ARR as it writes the files.
void allow_resizing(ScriptWriter& script, const Path& path) {
  const Memory& memory = script.memory();
  if (!telecom::is_strict(memory)) return;
  const File& file = memory.file(path);
  const Bytes reference = to_bytes(file.attribute(attribute::arr));
  const std::optional<ByteView> record = referenced_record(memory, path, file, reference);
  if (!record || !starts_with(reference, path::arr.ids())) return;
  if (condition_for(memory, path, {.header = {telecom::uicc_class, ins::resize_file}})) return;

  const Bytes new_rule =
      rule_for_instruction(ins::resize_file, Condition::by_key(key_reference::adm1));
  const Bytes rules = join(without_trailing(*record, telecom::erased), new_rule);
  const Bytes new_record = padded(rules, record->size(), telecom::erased);
  const std::uint8_t number = reference.back();
  script.explain("Let the issuer resize " + standard_files().plain_name(path, file) + '.',
                 title_of(path, file));
  en726::select_path(script, telecom::gsm_class, path::arr);
  script.send(
      make_apdu({telecom::gsm_class, ins::update_record, number, telecom::record_mode::absolute},
                new_record));
}

// TS 102 221 11.3.2. The file is still empty.
void set_objects(ScriptWriter& script, const File& wanted) {
  constexpr std::size_t block_size = 255;
  constexpr std::uint8_t first_block = 0x80;
  constexpr std::uint8_t next_block = 0x00;
  if (wanted.structure != Structure::ber_tlv) return;
  for (const DataObjects::Object& object : DataObjects(wanted.content)) {
    for (std::size_t at = 0; at < object.whole.size(); at += block_size) {
      const ByteView block =
          object.whole.subspan(at, std::min(block_size, object.whole.size() - at));
      const std::uint8_t p2 = at == 0 ? first_block : next_block;
      script.send(make_apdu({telecom::uicc_class, ins::set_data, 0, p2}, block));
    }
  }
}

bool holds_rules(const Path& file) {
  return file.id() == path::arr.id();
}

}  // namespace

Settings blank_settings(const Memory& target, Scheme scheme) {
  const std::vector<Setting>& all = family().schema.settings;
  Settings fixed = telecom::blank_settings(target, scheme);
  fixed.merge(
      values_of(all, target, {"universal_pin", "universal_puk", "use_universal_pin", "sqn"}));
  if (fixed.at("use_universal_pin") == "true") fixed.merge(values_of(all, target, {"pin1"}));
  fixed.merge(applications::ara_m::blank_settings(target));
  return fixed;
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  const telecom::FileMaker maker{.files = standard_files(),
                                 .creation_fcp = creation_fcp,
                                 .comes_first = holds_rules,
                                 .allow_resizing = allow_resizing,
                                 .write_other = set_objects};
  telecom::personalize(script, target, scheme, maker);
  applications::ara_m::personalize(script, target);
}

}  // namespace softcard::uicc
