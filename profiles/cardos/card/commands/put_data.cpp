// 3.28
#include "profiles/cardos/card/commands/commands.hpp"
#include "profiles/cardos/card/model/areas.hpp"
#include "profiles/cardos/card/model/fci.hpp"
#include "profiles/cardos/card/model/installation.hpp"
#include "profiles/cardos/card/security/secure_messaging.hpp"

namespace softcard::cardos {
namespace {

enum Mode : std::uint16_t { atr = 0x02C0, dsi = 0x02C2, fci = 0x016F, oci = 0x016E, seci = 0x016D };

bool overwrites(const Call& call, const Installation& installation) {
  return call.df().attributes.contains(installation.attribute);
}

SmKeys keys_to_install(const Call& call, bool overwriting) {
  const bool as_update = overwriting || call.has(Feature::one_sm_definition_for_put_data);
  return sm_keys(call.df(), as_update ? sm::update : sm::append);
}

// 3.28.3
Response administer_file(const Call& call) {
  const auto items = TlvList::parse_simple(call.command.data);
  if (!items) return sw::broken_tlv;
  if (const auto name = items->find(tag::df_name)) {
    if (call.channel.ef) return sw::wrong_structure;
    Result<Installation> installation = Installation::parse(Area::df_name, *name);
    if (!installation || items->size() != 1) return sw::invalid_data;
    return installation->apply(call.memory, call.df_path()).value_or(sw::ok);
  }
  const auto is_definition = [](const Tlv& item) {
    return item.tag == tag::access || item.tag == tag::sm;
  };
  if (!std::ranges::all_of(*items, is_definition)) return sw::invalid_data;
  File changed = call.file();
  if (const Refusal refusal = apply_definitions(*items, changed)) return *refusal;
  call.edit_file() = std::move(changed);
  return sw::ok;
}

}  // namespace

Refusal find_data_holder(Call& call) {
  switch (call.command.p1p2()) {
    case fci:
      call.protection = {.right = right_for(call.file(), ac::admin),
                         .command = sm_keys(call.file(), sm::admin)};
      return check_state(call.memory, call.file_path());
    case atr:
    case dsi:
    case oci:
    case seci: {
      // M4.00 has keys for overwriting and others for installing, and only the data tells which.
      Result<Installation> glimpse = Installation::parse(
          call.command.p2, peek(call, keys_to_install(call, true)).value_or(Bytes()));
      call.protection.command = keys_to_install(call, glimpse && overwrites(call, *glimpse));
      return std::nullopt;
    }
    default: return sw::invalid_p1_p2;
  }
}

Response put_data(Call& call) {
  if (call.command.p1p2() == fci) return administer_file(call);
  Result<Installation> installation = Installation::parse(call.command.p2, call.command.data);
  if (!installation) return installation.status();
  const bool overwriting = overwrites(call, *installation);
  if (call.protection.command != keys_to_install(call, overwriting)) return sw::right_not_granted;
  if (const Refusal refusal =
          call.require(right_for(call.df(), overwriting ? ac::update : ac::append)))
    return *refusal;
  if (const Refusal refusal = installation->apply(call.memory, call.df_path())) return *refusal;
  call.channel.security.evaluate(call.memory);
  return sw::ok;
}

}  // namespace softcard::cardos
