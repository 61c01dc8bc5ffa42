#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::uicc {
namespace {

void write_use_universal_pin(Memory& memory, std::string_view text) {
  const bool use = parse_flag(text);
  const std::string pin = en726::chv_names(1).chv;
  if (use && (memory.codes.find(pin) == nullptr ||
              memory.codes.find(en726::universal_names.chv) == nullptr)) {
    throw UsageError("needs a pin1 and a universal_pin");
  }
  if (memory.codes.find(pin) == nullptr) return;
  memory.codes.edit(pin).attributes.erase(en726::replaced);
  if (!use) return;
  memory.codes.edit(pin).attributes[en726::replaced] = {};
  memory.codes.edit(pin).enabled = false;
}

}  // namespace

std::vector<Setting> settings() {
  std::vector<Setting> all = gsm::settings();
  for (Setting& setting : en726::universal_settings(gsm::universal_level))
    all.push_back(std::move(setting));
  all.push_back({"use_universal_pin",
                 "Whether PIN1 is disabled and the Universal PIN stands in for it", false,
                 write_use_universal_pin, [](const Memory& memory) {
                   return flag_text(en726::chv_names(memory, 1).chv == en726::universal_names.chv);
                 }});
  all.push_back({"sqn", "The highest sequence number that the card has accepted", false,
                 [](Memory& memory, std::string_view text) {
                   set_sqn(memory, parse_number(text, 0, 0xFFFF'FFFF'FFFF));
                 },
                 [](const Memory& memory) { return std::to_string(highest_sqn(memory)); }});
  return all;
}

}  // namespace softcard::uicc
