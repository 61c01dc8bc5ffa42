#include "profiles/uicc/host/family.hpp"

#include "card-core/text/values.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/uicc/card/call.hpp"
#include "profiles/uicc/card/card.hpp"

namespace softcard::uicc {
namespace {

Bytes verify(std::string_view code, std::string_view value) {
  using namespace gsm::key_reference;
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
      .command_name = command_name,
      .secrecy = gsm::dialect().secrecy,
      .retried =
          [](const Command& command, unsigned retries) {
            return (command.cla == gsm::gsm_class ? gsm::sw::done_after_retries : sw::tries_left)
                .with(retries);
          },
      .meanings = with_en726_meanings(
          {{"9862", "the MAC is wrong"}, {"9864", "security context not supported"}})};
}

void complete_view(CardView& view, const Memory& memory, Secrets secrets) {
  gsm::complete_view(view, memory, secrets);
  for (FileView& shown : view.files) {
    const ByteView aid = memory.file(shown.path).attribute(gsm::attribute::aid);
    if (!aid.empty()) shown.decoded.push_back({"AID", to_hex(aid)});
  }
}

Settings blank_settings(const Memory& target) {
  Settings fixed = gsm::blank_settings(target);
  fixed.merge(values_of(family().schema.settings, target,
                        {"universal_pin", "universal_puk", "use_universal_pin", "sqn"}));
  if (fixed.at("use_universal_pin") == "true")
    fixed.merge(values_of(family().schema.settings, target, {"pin1"}));
  return fixed;
}

}  // namespace

const Family& family() {
  static const Family uicc{.name = "uicc",
                           .make_card = make_card,
                           .schema = {.settings = settings(),
                                      .sections = sections(),
                                      .fill = gsm::erased,
                                      .describe_file = describe_file,
                                      .file_keys = gsm::file_keys,
                                      .finish = finish},
                           .dialect = dialect(),
                           .complete_view = complete_view,
                           .store_message = gsm::store_message,
                           .columns = gsm::columns(),
                           .personalizer = {{blank_settings, gsm::personalize}}};
  return uicc;
}

}  // namespace softcard::uicc
