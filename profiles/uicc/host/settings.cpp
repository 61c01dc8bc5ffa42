#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/gsm/host/family.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/card/sysmocom.hpp"
#include "profiles/uicc/host/family.hpp"
#include "profiles/uicc/host/five_g.hpp"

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

void write_sqn(Memory& memory, std::string_view text) {
  const std::uint64_t sqn = parse_number(text, 0, 0xFFFF'FFFF'FFFF);
  SequenceNumbers(memory, path::usim).set(memory, sqn);
  for (const auto* entry : memory.children(Path())) {
    if (is_application(entry->second)) SequenceNumbers(memory, entry->first).set(memory, sqn);
  }
}

constexpr std::array<std::string_view, 3> key_settings{gsm::value::ki, gsm::value::opc,
                                                       gsm::value::algorithm};

void reach_key_files(Setting& setting) {
  setting.in_files = true;
  setting.write = [write = setting.write, name = setting.name](Memory& memory,
                                                               std::string_view text) {
    write(memory, text);
    for (const Path& file : sysmocom::key_files(memory))
      sysmocom::write_setting(memory, file, name);
    sysmocom::adopt_keys(memory);
  };
}

}  // namespace

void align_key_files(Memory& memory) {
  for (const Path& file : sysmocom::key_files(memory)) {
    if (!all_equal(memory.file(file).content, gsm::erased)) continue;
    memory.files.edit(file).content[0] = 0;
    for (const std::string_view name : key_settings) sysmocom::write_setting(memory, file, name);
  }
  sysmocom::adopt_keys(memory);
}

std::vector<Setting> settings() {
  std::vector<Setting> all = gsm::settings(usim_beside_sim());
  for (Setting& setting : all) {
    if (std::ranges::count(key_settings, setting.name) > 0) reach_key_files(setting);
    if (setting.name == "imsi" || setting.name == "mnc_length") carry_isim_along(setting);
  }
  for (Setting& setting : en726::universal_settings(en726::level::universal_pin))
    all.push_back(std::move(setting));
  all.push_back({"use_universal_pin",
                 "Whether PIN1 is disabled and the Universal PIN stands in for it", false,
                 write_use_universal_pin, [](const Memory& memory) {
                   return flag_text(en726::chv_names(memory, 1).chv == en726::universal_names.chv);
                 }});
  all.push_back({"sqn", "The highest sequence number that the card has accepted", false, write_sqn,
                 [](const Memory& memory) {
                   return std::to_string(SequenceNumbers(memory, path::usim).highest());
                 },
                 true});
  for (auto* further : {suci_settings, isim_settings}) {
    for (Setting& setting : further()) all.push_back(std::move(setting));
  }
  return all;
}

}  // namespace softcard::uicc
