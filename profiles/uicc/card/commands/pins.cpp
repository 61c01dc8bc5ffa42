#include "card-core/en726/chv.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::uicc {
namespace {

using en726::code_size;
namespace key = key_reference;

// Table 11.15
bool names_a_key(const Command& command) {
  return command.p2 != 0 && (command.p2 & 0x60) == 0;
}

/// Of the key in P2. PIN2 is local: it exists in the directories that list it.
en726::ChvNames names_of(const Call& call) {
  const std::uint8_t reference = call.command.p2;
  const bool is_known =
      reference != key::pin2 ||
      listed_keys(pin_status(call.memory, call.selection.directory)).contains(reference) ||
      (call.channel.application &&
       call.tolerates("TS 102 221 9.4.3: a local PIN is valid only where the FCP lists it"));
  return is_known ? names_of_key(reference) : en726::ChvNames();
}

Refusal check(const Call& call, const std::string& name, std::size_t data_size) {
  if (call.memory.codes.find(name) == nullptr) return sw::not_found;
  if (call.command.data.size() != data_size) return sw::wrong_length;
  const bool changes_a_pin = data_size == 2 * code_size && !name.starts_with("adm");
  if (changes_a_pin && !en726::is_valid_chv(call.command.data.last(code_size)))
    return sw::technical_problem;
  return call.memory.codes.at(name).blocked() ? Refusal(sw::blocked) : std::nullopt;
}

StatusWord tries_of(const Call& call, const std::string& name) {
  const SecretCode* code = call.memory.codes.find(name);
  return code != nullptr ? sw::tries_left.with(low_nibble(code->tries_left)) : sw::not_found;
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
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  return call.command.data.empty() ? tries_of(call, name) : present(call, name, code_size, true);
}

// 11.1.10
Response change_pin(const Call& call) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  const StatusWord status = present(call, name, 2 * code_size, true);
  if (status == sw::ok)
    call.memory.codes.edit(name).value = to_bytes(call.command.data.last(code_size));
  return status;
}

// 11.1.11. With the top bit of P1, the rest names the key that is to stand in.
Response disable_pin(const Call& call) {
  const bool replaces = call.command.p1 == (0x80 | key::universal) && call.command.p2 == key::pin1;
  if ((call.command.p1 != 0 && !replaces) || !names_a_key(call.command)) return sw::wrong_p1_p2;
  if (replaces && call.memory.codes.find(en726::universal_names.chv) == nullptr)
    return sw::not_found;
  if (replaces && !call.memory.codes.at(en726::universal_names.chv).enabled &&
      !call.tolerates("TS 102 221 11.1.11.1: only an enabled key stands in"))
    return sw::invalidated;
  if (call.command.p2 != key::pin1 && call.command.p2 != key::universal) return sw::unsupported;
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
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::wrong_p1_p2;
  const std::string name = names_of(call).chv;
  const StatusWord status = present(call, name, code_size, false);
  if (status != sw::ok) return status;
  call.memory.codes.edit(name).enabled = true;
  call.memory.codes.edit(name).attributes.erase(en726::replaced);
  return sw::ok;
}

// 11.1.13
Response unblock_pin(const Call& call) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::wrong_p1_p2;
  const auto [pin, puk] = names_of(call);
  const ByteView data = call.command.data;
  if (call.memory.codes.find(pin) == nullptr) return sw::not_found;
  if (data.empty()) return tries_of(call, puk);
  if (const Refusal refusal = check(call, puk, 2 * code_size)) return *refusal;
  const StatusWord status =
      en726::unblock(call.memory.codes.edit(pin), call.memory.codes.edit(puk),
                     data.first(code_size), data.last(code_size), call.session.rights);
  return status == sw::ok ? status : tries_of(call, puk);
}

}  // namespace softcard::uicc
