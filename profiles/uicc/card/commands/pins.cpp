#include "card-core/access_rules.hpp"
#include "card-core/en726/chv.hpp"
#include "profiles/uicc/card/commands/commands.hpp"
#include "profiles/uicc/card/pin_references.hpp"

namespace softcard::uicc {
namespace {

using en726::code_size;
namespace key = key_reference;

/// The data of CHANGE PIN and UNBLOCK PIN has a second code, which is the new PIN.
constexpr std::size_t two_codes = 2 * code_size;

enum class PinState { disabled, enabled };

// Table 11.15
bool names_a_key(const Command& command) {
  constexpr std::uint8_t reserved_bits = 0x60;
  return command.p2 != 0 && (command.p2 & reserved_bits) == 0;
}

/// A local PIN, such as PIN2, exists in the directories that list it.
bool has_local_pin(const Call& call, const Context& context) {
  const Bytes status = pin_status(call.memory, call.selection.directory);
  if (listed_keys(status).contains(call.command.p2)) return true;
  return context.channel.application &&
         call.tolerates("TS 102 221 9.4.3: a local PIN is valid only where the FCP lists it");
}

/// Gives the names of the codes that P2 refers to.
en726::ChvNames names_of(const Call& call, const Context& context) {
  const std::uint8_t reference = call.command.p2;
  en726::ChvNames names = names_of_key(call.memory, call.selection.directory, reference);
  if (!is_local_pin(reference) || names.chv.empty()) return names;
  if (!has_local_pin(call, context)) return {};
  if (const SecretCode* code = call.memory.codes.find(names.chv))
    context.session.local_rights.set(low_nibble(code->level));
  return names;
}

Refusal check_code(const Call& call, const std::string& name, std::size_t data_size) {
  const SecretCode* code = call.memory.codes.find(name);
  if (code == nullptr) return sw::referenced_data_not_found;
  if (call.command.data.size() != data_size) return sw::wrong_length;
  const bool changes_a_pin = data_size == two_codes && !name.starts_with("adm");
  if (changes_a_pin && !en726::is_valid_chv(call.command.data.last(code_size)))
    return sw::technical_problem;
  if (code->blocked()) return sw::authentication_method_blocked;
  return std::nullopt;
}

StatusWord tries_of(const Call& call, const std::string& name) {
  const SecretCode* code = call.memory.codes.find(name);
  if (code == nullptr) return sw::referenced_data_not_found;
  return sw::verification_failed.with(low_nibble(code->tries_left));
}

StatusWord present(const Call& call, const std::string& name, std::size_t data_size,
                   PinState needed) {
  if (const Refusal refusal = check_code(call, name, data_size)) return *refusal;
  if (call.memory.codes.at(name).enabled != (needed == PinState::enabled))
    return sw::reference_data_not_usable;
  const ByteView candidate = call.command.data.first(code_size);
  SecretCode& code = call.memory.codes.edit(name);
  const bool is_right = en726::present(code, candidate, call.session.rights) == sw::ok;
  return is_right ? sw::ok : tries_of(call, name);
}

Refusal check_replacement(const Call& call) {
  const SecretCode* universal = call.memory.codes.find(en726::universal_names.chv);
  if (universal == nullptr) return sw::referenced_data_not_found;
  if (!universal->enabled && !call.tolerates("TS 102 221 11.1.11.1: only an enabled key stands in"))
    return sw::reference_data_not_usable;
  return std::nullopt;
}

}  // namespace

// 11.1.9
Response verify_pin(const Call& call, const Context& context) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::incorrect_p1_p2;
  const std::string name = names_of(call, context).chv;
  if (call.command.data.empty()) return tries_of(call, name);
  return present(call, name, code_size, PinState::enabled);
}

// 11.1.10
Response change_pin(const Call& call, const Context& context) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::incorrect_p1_p2;
  const std::string name = names_of(call, context).chv;
  const SecretCode* code = call.memory.codes.find(name);
  if (code != nullptr && code->attributes.contains(telecom::attribute::unchangeable))
    return sw::function_not_supported;
  const StatusWord status = present(call, name, two_codes, PinState::enabled);
  if (status != sw::ok) return status;
  call.memory.codes.edit(name).value = to_bytes(call.command.data.last(code_size));
  return sw::ok;
}

// 11.1.11. With the top bit of P1, the rest names the key that is to stand in.
Response disable_pin(const Call& call, const Context& context) {
  constexpr std::uint8_t replace_by_universal = 0x80 | key::universal;
  const Command& command = call.command;
  const bool replaces = command.p1 == replace_by_universal && command.p2 == key::pin1;
  if ((command.p1 != 0 && !replaces) || !names_a_key(command)) return sw::incorrect_p1_p2;
  if (replaces) {
    if (const Refusal refusal = check_replacement(call)) return *refusal;
  }
  const Path& directory = call.selection.directory;
  const SecretCode* code =
      call.memory.codes.find(names_of_key(call.memory, directory, command.p2).chv);
  if (!may_be_disabled(code != nullptr ? *code : SecretCode(), command.p2))
    return sw::function_not_supported;
  const std::string name = names_of(call, context).chv;
  const StatusWord status = present(call, name, code_size, PinState::enabled);
  if (status != sw::ok) return status;

  SecretCode& pin = call.memory.codes.edit(name);
  pin.enabled = false;
  pin.attributes.erase(en726::replaced);
  if (replaces) pin.attributes[en726::replaced] = {};
  return sw::ok;
}

// 11.1.12
Response enable_pin(const Call& call, const Context& context) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::incorrect_p1_p2;
  const std::string name = names_of(call, context).chv;
  const StatusWord status = present(call, name, code_size, PinState::disabled);
  if (status != sw::ok) return status;

  SecretCode& pin = call.memory.codes.edit(name);
  pin.enabled = true;
  pin.attributes.erase(en726::replaced);
  return sw::ok;
}

// 11.1.13
Response unblock_pin(const Call& call, const Context& context) {
  if (call.command.p1 != 0 || !names_a_key(call.command)) return sw::incorrect_p1_p2;
  const auto [pin, puk] = names_of(call, context);
  const ByteView data = call.command.data;
  auto& codes = call.memory.codes;
  if (codes.find(pin) == nullptr) return sw::referenced_data_not_found;
  if (data.empty()) return tries_of(call, puk);
  if (const Refusal refusal = check_code(call, puk, two_codes)) return *refusal;
  const StatusWord status = en726::unblock(codes.edit(pin), codes.edit(puk), data.first(code_size),
                                           data.last(code_size), call.session.rights);
  return status == sw::ok ? sw::ok : tries_of(call, puk);
}

}  // namespace softcard::uicc
