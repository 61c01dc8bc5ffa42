// The PINs are the SIM's CHVs, so the mapping of TS 51.011 11.3.6 needs no copying.
#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/rules.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

namespace softcard::uicc {
namespace {

using en726::code_size;
namespace key = gsm::key_reference;

/// Of the key in P2. PIN2 is local: it exists only while an application is selected.
en726::ChvNames names_of(const Call& call) {
  const std::uint8_t reference = call.command.p2;
  if (reference == key::pin1) return en726::chv_names(1);
  if (reference == key::pin2 && call.channel().application) return en726::chv_names(2);
  if (reference == key::universal) return en726::universal_names;
  if (reference >= key::adm1 && reference < en726::level::never)
    return {"adm" + std::to_string(reference - key::adm1 + 1), ""};
  return {};
}

Refusal check(const Call& call, const std::string& name, std::size_t data_size) {
  if (call.memory.codes.find(name) == nullptr) return sw::no_such_key;
  if (call.command.data.size() != data_size) return sw::wrong_length;
  const bool changes_a_pin = data_size == 2 * code_size && !name.starts_with("adm");
  if (changes_a_pin && !en726::is_valid_chv(call.command.data.last(code_size)))
    return sw::wrong_data;
  return call.memory.codes.at(name).blocked() ? Refusal(sw::blocked) : std::nullopt;
}

StatusWord tries_of(const Call& call, const std::string& name) {
  const SecretCode* code = call.memory.codes.find(name);
  return code != nullptr ? sw::tries_left.with(low_nibble(code->tries_left)) : sw::no_such_key;
}

StatusWord present(const Call& call, const std::string& name, std::size_t data_size,
                   bool must_be_enabled) {
  if (const Refusal refusal = check(call, name, data_size)) return *refusal;
  if (call.memory.codes.at(name).enabled != must_be_enabled) return sw::invalidated;
  const StatusWord status = en726::present(call.memory.codes.edit(name),
                                           call.command.data.first(code_size), call.session.rights);
  return status == sw::ok ? status : tries_of(call, name);
}

}  // namespace

// 11.1.9
Response verify_pin(const Call& call) {
  if (call.command.p1 != 0) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  return call.command.data.empty() ? tries_of(call, name) : present(call, name, code_size, true);
}

// 11.1.10
Response change_pin(const Call& call) {
  if (call.command.p1 != 0) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  const StatusWord status = present(call, name, 2 * code_size, true);
  if (status == sw::ok)
    call.memory.codes.edit(name).value = to_bytes(call.command.data.last(code_size));
  return status;
}

// 11.1.11. With the top bit of P1, the rest names the key that is to stand in.
Response disable_pin(const Call& call) {
  const bool replaces = call.command.p1 == (0x80 | key::universal) && call.command.p2 == key::pin1;
  if (call.command.p1 != 0 && !replaces) return sw::wrong_p1_p2;
  if (replaces && call.memory.codes.find(en726::universal_names.chv) == nullptr)
    return sw::no_such_key;
  if (call.command.p2 != key::pin1 && call.command.p2 != key::universal) return sw::not_now;
  const std::string name = names_of(call).chv;
  const StatusWord status = present(call, name, code_size, true);
  if (status != sw::ok) return status;
  SecretCode& pin = call.memory.codes.edit(name);
  pin.enabled = false;
  pin.attributes.erase(en726::replaced);
  if (replaces) pin.attributes[en726::replaced] = {};
  return sw::ok;
}

// 11.1.12
Response enable_pin(const Call& call) {
  if (call.command.p1 != 0) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  const StatusWord status = present(call, name, code_size, false);
  if (status != sw::ok) return status;
  call.memory.codes.edit(name).enabled = true;
  call.memory.codes.edit(name).attributes.erase(en726::replaced);
  return sw::ok;
}

// 11.1.13
Response unblock_pin(const Call& call) {
  if (call.command.p1 != 0) return sw::wrong_p1_p2;
  const auto [pin, puk] = names_of(call);
  const ByteView data = call.command.data;
  if (call.memory.codes.find(pin) == nullptr) return sw::no_such_key;
  if (data.empty()) return tries_of(call, puk);
  if (const Refusal refusal = check(call, puk, 2 * code_size)) return *refusal;
  const StatusWord status =
      en726::unblock(call.memory.codes.edit(pin), call.memory.codes.edit(puk),
                     data.first(code_size), data.last(code_size), call.session.rights);
  return status == sw::ok ? status : tries_of(call, puk);
}

}  // namespace softcard::uicc
