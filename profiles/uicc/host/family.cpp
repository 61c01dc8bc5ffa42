#include "profiles/uicc/host/family.hpp"

#include "card-core/access_rules.hpp"
#include "card-core/en726/status.hpp"
#include "card-core/text/values.hpp"
#include "profiles/applications/card/ara_m/storage.hpp"
#include "profiles/telecom/host/phone_book/tools.hpp"
#include "profiles/telecom/host/picture.hpp"
#include "profiles/telecom/host/toolkit.hpp"
#include "profiles/telecom/host/tools.hpp"
#include "profiles/uicc/card/card.hpp"
#include "profiles/uicc/card/dispatch.hpp"

namespace softcard::uicc {
namespace {

Bytes unblock_pin(const Memory& /*card*/, std::string_view code, std::string_view puk,
                  std::string_view pin) {
  std::uint8_t reference = key_reference::universal;
  if (!is_word(code, "universal"))
    reference = pin_number(code) == 1 ? key_reference::pin1 : key_reference::pin2;
  return padded_unblock(0, reference, puk, pin);
}

Bytes verify(const Memory& /*card*/, std::string_view code, std::string_view value) {
  using namespace key_reference;
  constexpr std::array<std::uint8_t, 7> references{pin1, pin2, pin1, pin2, adm1, adm2, universal};
  const std::size_t choice =
      parse_choice(code, {"1", "2", "pin1", "pin2", "adm1", "adm2", "universal"});
  return padded_verify(0, references.at(choice), value);
}

Secrecy secrecy(const Command& command, const Memory& memory, const Path& current) {
  return telecom::secrecy(command, memory, current, standard_files());
}

StatusWord retried(const Command& command, unsigned retries) {
  if (command.cla == telecom::gsm_class)
    return en726::sw::successful_after_update_retries.with(retries);
  return sw::successful_after_retries.with(retries);
}

std::vector<std::size_t> store_message(Memory& memory, const ShortMessage& message) {
  return telecom::store_message(memory, message, standard_files());
}

CommandSet command_set() {
  return {.cla = 0,
          .select_p2 = 0x04,
          .verify = verify,
          .unblock = unblock_pin,
          .command_name = command_name,
          .secrecy = secrecy,
          .retried = retried,
          .meanings = with_en726_meanings({{"62F1", "more data is available"},
                                           {"63F1", "more data is expected"},
                                           {"6400", "not carried out; nothing has changed"},
                                           {"6A8A", "the name is taken"},
                                           {"9862", "the MAC is wrong"},
                                           {"9864", "security context not supported"}}),
          .explain = telecom::explain_toolkit};
}

std::vector<std::string_view> public_values() {
  std::vector<std::string_view> names = telecom::public_values();
  names.insert(names.end(), {"sqn", terminated_value, telecom::value::profile_type,
                             applications::ara_m::refreshes_value});
  return names;
}

}  // namespace

const Family& family() {
  static const Family uicc{.name = "uicc",
                           .make_card = make_card,
                           .schema = {.settings = settings(),
                                      .derivations = telecom::derivations(),
                                      .sections = sections(),
                                      .fill = telecom::erased,
                                      .public_values = public_values(),
                                      .describe_file = describe_file,
                                      .file_keys = file_keys,
                                      .is_derived = is_derived,
                                      .finish = finish,
                                      .after_change = telecom::phone_book::keep_counters_going},
                           .command_set = command_set(),
                           .complete_view = complete_view,
                           .draw = draw,
                           .vocabulary = telecom::vocabulary,
                           .store_message = store_message,
                           .store_contacts = telecom::phone_book::store_contacts,
                           .change_contact = telecom::phone_book::change_contact,
                           .is_sim = true,
                           .toolkit_class = telecom::uicc_class,
                           .columns = telecom::columns(),
                           .personalizer = {{blank_settings, personalize}}};
  return uicc;
}

}  // namespace softcard::uicc
