#include <fmt/format.h>

#include "card-core/text/values.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/protocol/metadata.hpp"
#include "profiles/euicc/host/family.hpp"
#include "profiles/euicc/host/profile_fields.hpp"
#include "profiles/telecom/card/layout.hpp"

namespace softcard::euicc {
namespace {

Setting address_setting(const char* name, const char* help) {
  return {.name = name,
          .help = help,
          .write =
              [name](Memory& chip, std::string_view text) {
                if (is_word(text, none)) {
                  chip.values.erase(name);
                } else {
                  chip.values.put(name, to_bytes(parse_address(text)));
                }
              },
          .read = [name](const Memory& chip) -> std::optional<std::string> {
            if (chip.values.find(name) == nullptr) return std::nullopt;
            return chip.text(name);
          }};
}

/// What the setting gives is the initial address, to which a memory reset goes back.
Setting default_address_setting() {
  Setting setting = address_setting(value::default_smdp,
                                    "The SM-DP+ that an LPA asks if it is given none: HOST[:PORT]");
  setting.write = [write = setting.write](Memory& chip, std::string_view text) {
    write(chip, text);
    chip.values.erase(value::initial_smdp);
  };
  return setting;
}

/// This entry lets any operator set both rules, if the user consents (2.9.2.2).
Bytes rules_for_anybody() {
  constexpr der::Bits consent_required = 1;
  const OperatorId anybody{.mcc_mnc = {0xEE, 0xEE, 0xEE}, .gid1 = Bytes(), .gid2 = Bytes()};
  const der::Bits rules = policy_rule::no_disabling | policy_rule::no_deleting;
  return der::wrap(der::sequence, der::bits(der::field(0), rules),
                   tlv(der::group(1), anybody.encode(der::sequence)),
                   der::bits(der::field(2), consent_required));
}

void write_policy_rules(Memory& chip, std::string_view text) {
  const bool are_allowed = parse_choice(text, {"refused", "allowed"}) == 1;
  chip.values.put(value::rat, are_allowed ? rules_for_anybody() : Bytes());
}

std::optional<std::string> read_policy_rules(const Memory& chip) {
  const Bytes* table = chip.values.find(value::rat);
  if (table == nullptr || table->empty()) return "refused";
  if (*table == rules_for_anybody()) return "allowed";
  return std::nullopt;
}

}  // namespace

std::vector<Setting> settings() {
  constexpr unsigned most_memory = 64 << 20;
  std::vector<Setting> all = identity_settings();
  all.push_back(default_address_setting());
  all.push_back(address_setting(value::root_smds, "The discovery server: HOST[:PORT]"));
  all.push_back(
      {.name = value::rat,
       .help = "Whether profiles that forbid disabling or deleting are allowed or refused",
       .write = write_policy_rules,
       .read = read_policy_rules});
  all.push_back(
      number_setting(telecom::value::memory, 0, most_memory, "Bytes of memory for profiles"));
  all.push_back(atr_setting());
  return all;
}

}  // namespace softcard::euicc
