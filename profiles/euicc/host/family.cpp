#include "profiles/euicc/host/family.hpp"

#include <fmt/format.h>

#include "profiles/euicc/card/card.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/notifications.hpp"
#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/host/family.hpp"

namespace softcard::euicc {
namespace {

constexpr std::array identity_values{value::ci_certificate, value::eum_certificate,
                                     value::euicc_certificate, value::euicc_key};

void check_needed_values(const Memory& chip) {
  for (const char* name : {value::eid, telecom::value::memory, telecom::value::phase,
                           telecom::value::characteristics}) {
    if (chip.values.find(name) == nullptr)
      throw UsageError(fmt::format("an eUICC needs the value {}", name));
  }
  if (chip.value(value::eid).size() != eid_size) throw UsageError("an EID has 32 digits");
  if (chip.files.find(Path()) == nullptr) throw UsageError("an eUICC needs its MF");
}

/// A description may give any value raw, so each is read once here.
void finish_chip(Memory& chip) {
  check_needed_values(chip);
  profiles_in(chip);
  notifications_in(chip);
  const auto is_given = [&](const char* name) { return chip.values.find(name) != nullptr; };
  if (std::ranges::any_of(identity_values, is_given)) identity_in(chip);
  uicc::finish_files(chip);
}

std::vector<std::string_view> public_values() {
  return {value::eid,
          value::default_smdp,
          value::initial_smdp,
          value::root_smds,
          value::rat,
          value::ci_certificate,
          value::eum_certificate,
          value::euicc_certificate,
          value::enabled,
          value::enabled_before_test,
          value::switch_to,
          value::notifications,
          value::last_notification,
          telecom::value::memory,
          telecom::value::phase,
          telecom::value::characteristics};
}

}  // namespace

Family make_family(Section profiles) {
  const Family& of_profiles = uicc::family();
  return {.name = family_name,
          .make_card = make_card,
          .schema = {.settings = settings(),
                     .sections = {std::move(profiles)},
                     .public_values = public_values(),
                     .describe_file = of_profiles.schema.describe_file,
                     .file_keys = of_profiles.schema.file_keys,
                     .is_derived = of_profiles.schema.is_derived,
                     .finish = finish_chip},
          .command_set = of_profiles.command_set,
          .complete_view = complete_view,
          .draw = draw,
          .vocabulary = vocabulary,
          .is_sim = true};
}

}  // namespace softcard::euicc
