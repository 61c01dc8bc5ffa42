#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/applications/host/ara_m/ara_m.hpp"
#include "profiles/kit/chv_settings.hpp"
#include "profiles/telecom/host/tools.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"
#include "profiles/uicc/host/family.hpp"
#include "profiles/uicc/host/files/tables.hpp"
#include "profiles/uicc/host/package_parts.hpp"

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

std::string read_use_universal_pin(const Memory& memory) {
  return flag_text(en726::chv_names(memory, 1).chv == en726::universal_names.chv);
}

/// The USIM's place counts even on a card that has no application there.
std::set<Path> applications_of(const Memory& memory) {
  std::set<Path> applications{path::usim};
  for (const auto* entry : memory.children(Path())) {
    if (is_application(entry->second)) applications.insert(entry->first);
  }
  return applications;
}

void write_sqn(Memory& memory, std::string_view text) {
  const std::uint64_t sqn = parse_number(text, 0, highest_sqn);
  for (const Path& application : applications_of(memory))
    SequenceNumbers(memory, application).set(memory, sqn);
}

std::string read_sqn(const Memory& memory) {
  return std::to_string(SequenceNumbers(memory, path::usim).highest());
}

Storage sqn_storage(const Memory& memory) {
  Storage storage;
  for (const Path& application : applications_of(memory)) {
    const SequenceNumbers numbers(memory, application);
    if (const std::optional<Path>& file = numbers.file()) {
      storage.add_bytes(memory, *file, SequenceNumbers::numbers_offset, numbers.stored_size());
    } else {
      storage.names.insert(numbers.value());
    }
  }
  return storage;
}

}  // namespace

std::vector<Setting> settings() {
  std::vector<Setting> own = en726::universal_settings(en726::level::universal_pin);
  own.push_back({.name = "use_universal_pin",
                 .help = "Whether PIN1 is disabled and the Universal PIN stands in for it",
                 .write = write_use_universal_pin,
                 .read = read_use_universal_pin,
                 .storage = stored_as(en726::chv_names(1).chv)});
  own.push_back({.name = "sqn",
                 .help = "The highest sequence number that the card has accepted",
                 .write = write_sqn,
                 .read = read_sqn,
                 .storage = sqn_storage});
  own.push_back(applications::ara_m::setting());
  std::vector<Setting> all = telecom::settings(standard_files(), std::move(own));
  for (Setting& setting : all) {
    reach_key_files(setting);
    reach_own_keys(setting);
    if (setting.name == "imsi" || setting.name == "mnc_length") carry_isim_along(setting);
  }
  return all;
}

}  // namespace softcard::uicc
