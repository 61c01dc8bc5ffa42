#include "profiles/uicc/host/family.hpp"

#include "card-core/data_objects.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/gsm/host/plain_names.hpp"
#include "profiles/gsm/host/toolkit.hpp"
#include "profiles/kit/chv_script.hpp"
#include "profiles/uicc/card/card.hpp"
#include "profiles/uicc/card/dispatch.hpp"
#include "profiles/uicc/card/fcp.hpp"
#include "profiles/uicc/card/rules.hpp"

namespace softcard::uicc {
namespace {

Bytes unblock_pin(const Memory& /*card*/, std::string_view code, std::string_view puk,
                  std::string_view pin) {
  return padded_unblock(0,
                        is_word(code, "universal") ? key_reference::universal
                        : pin_number(code) == 1    ? key_reference::pin1
                                                   : key_reference::pin2,
                        puk, pin);
}

Bytes verify(const Memory& /*card*/, std::string_view code, std::string_view value) {
  using namespace key_reference;
  constexpr std::array<std::uint8_t, 7> references{pin1, pin2,     pin1,     pin2,
                                                   adm1, adm1 + 1, universal};
  return padded_verify(
      0, references[parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2", "universal"})],
      value);
}

Dialect dialect() {
  return {
      .cla = 0,
      .select_p2 = 0x04,
      .verify = verify,
      .unblock = unblock_pin,
      .command_name = command_name,
      .secrecy =
          [](const Command& command, const Memory& memory, const Path& current) {
            return gsm::secrecy(command, memory, current, usim_beside_sim());
          },
      .retried =
          [](const Command& command, unsigned retries) {
            return (command.cla == gsm::gsm_class ? gsm::sw::done_after_retries : sw::tries_left)
                .with(retries);
          },
      .meanings = with_en726_meanings({{"62F1", "more data is available"},
                                       {"63F1", "more data is expected"},
                                       {"6400", "not carried out; nothing has changed"},
                                       {"6A8A", "the name is taken"},
                                       {"9862", "the MAC is wrong"},
                                       {"9864", "security context not supported"}}),
      .explain = gsm::explain_toolkit};
}

std::vector<std::string_view> public_values() {
  std::vector<std::string_view> names = gsm::public_values();
  names.insert(names.end(), {"sqn", terminated_value});
  return names;
}

Settings blank_settings(const Memory& target) {
  Settings fixed = gsm::blank_settings(target);
  fixed.merge(values_of(family().schema.settings, target,
                        {"universal_pin", "universal_puk", "use_universal_pin", "sqn"}));
  if (fixed.at("use_universal_pin") == "true")
    fixed.merge(values_of(family().schema.settings, target, {"pin1"}));
  return fixed;
}

/// A strict card resizes a file only by a rule. The script restores EF ARR as it writes the files.
void allow_resizing(ScriptWriter& script, const Path& path) {
  constexpr std::uint8_t resize = 0xD4;
  const Memory& memory = script.memory();
  const File& file = memory.file(path);
  const Bytes reference = to_bytes(file.attribute(attribute::arr));
  const auto record = referenced_record(memory, path, file, reference);
  if (!gsm::is_strict(memory) || !record || !starts_with(reference, path::arr.ids()) ||
      condition_for(memory, path, {.header = {0x80, resize}}))
    return;
  const Bytes rules =
      padded(join(without_trailing(*record, gsm::erased),
                  rule_for_instruction(resize, Condition::by_key(key_reference::adm1))),
             record->size(), gsm::erased);
  script.explain("Let the issuer resize " + gsm::plain_name(path, file) + '.',
                 title_of(path, file));
  en726::select_path(script, gsm::gsm_class, path::arr);
  script.send(make_apdu({gsm::gsm_class, 0xDC, reference.back(), 4}, rules));
}

// TS 102 221 11.3.2, into a file that is empty.
void set_objects(ScriptWriter& script, const File& wanted) {
  constexpr std::size_t block_size = 255;
  if (wanted.structure != Structure::ber_tlv) return;
  for (const DataObjects::Object& object : DataObjects(wanted.content)) {
    for (std::size_t at = 0; at < object.whole.size(); at += block_size)
      script.send(
          make_apdu({0x80, 0xDB, 0, low_byte(at == 0 ? 0x80 : 0)},
                    object.whole.subspan(at, std::min(block_size, object.whole.size() - at))));
  }
}

void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) {
  gsm::personalize(script, target, scheme,
                   {creation_fcp, [](const Path& file) { return file.id() == path::arr.id(); },
                    allow_resizing, set_objects});
}

}  // namespace

const Family& family() {
  static const Family uicc{.name = "uicc",
                           .make_card = make_card,
                           .schema = {.settings = settings(),
                                      .sections = sections(),
                                      .fill = gsm::erased,
                                      .public_values = public_values(),
                                      .describe_file = describe_file,
                                      .file_keys = file_keys,
                                      .is_derived = is_derived,
                                      .finish = finish},
                           .dialect = dialect(),
                           .complete_view = complete_view,
                           .store_message =
                               [](Memory& memory, const ShortMessage& message) {
                                 return gsm::store_message(memory, message, usim_beside_sim());
                               },
                           .store_contacts = gsm::store_contacts,
                           .change_contact = gsm::change_contact,
                           .toolkit_class = 0x80,
                           .columns = gsm::columns(),
                           .personalizer = {{blank_settings, personalize}}};
  return uicc;
}

}  // namespace softcard::uicc
