#include "card-core/en726/chv.hpp"
#include "profiles/telecom/card/levels.hpp"
#include "profiles/telecom/card/sim/commands.hpp"

namespace softcard::telecom::sim {
namespace {

using en726::code_size;

enum class CodeState { disabled, enabled };

bool is_chv_number(const Call& call, unsigned number) {
  return number == 1 || (number == 2 && call.phase() == Phase::two);
}

bool is_administrative_level(const Call& call, en726::Level level) {
  if (call.phase() == Phase::one) return false;
  return level >= en726::level::first_administrative && level < en726::level::never;
}

/// An administrative code goes by its level, and also by its key reference: 0A for ADM1.
std::string administrative_code(const Memory& memory, en726::Level reference) {
  for (const auto& [name, code] : memory.codes) {
    if (code.level == reference) return name;
  }
  return "adm" + std::to_string(reference - en726::level::adm1 + 1);
}

/// Refuses a code that is missing, blocked or in the wrong state, and otherwise presents it.
StatusWord present(const Call& call, const std::string& name, CodeState needed) {
  const SecretCode* code = call.memory.codes.find(name);
  if (code == nullptr) return sw::no_chv_initialized;
  if (code->blocked() || call.is_unusable()) return sw::chv_blocked;
  if (code->enabled != (needed == CodeState::enabled)) return sw::contradicts_chv_status;
  const ByteView candidate = call.command.data.first(code_size);
  return en726::present(call.memory.codes.edit(name), candidate, call.session.rights);
}

bool must_stay_enabled(const Memory& memory, const std::string& name) {
  const SecretCode* code = memory.codes.find(name);
  if (code == nullptr) return false;
  const auto given = code->attributes.find(attribute::may_be_disabled);
  return given != code->attributes.end() && all_equal(given->second, 0);
}

Response switch_chv1(const Call& call, CodeState wanted) {
  if (call.command.p1 != 0 || call.command.p2 != 1) return sw::wrong_parameters;
  const bool enables = wanted == CodeState::enabled;
  const bool is_allowed = enables || has_service(call.memory, Service::disable_chv1);
  // Phase 1 looks at the service table only after the code (4.2, procedure 8).
  if (!is_allowed && call.phase() == Phase::two) return sw::contradicts_chv_status;
  const std::string name = en726::chv_names(call.memory, 1).chv;
  if (!enables && must_stay_enabled(call.memory, name)) return sw::contradicts_chv_status;
  const StatusWord status = present(call, name, enables ? CodeState::disabled : CodeState::enabled);
  if (status != sw::ok) return status;
  if (!is_allowed) return sw::contradicts_chv_status;

  SecretCode& chv1 = call.memory.codes.edit(name);
  chv1.enabled = enables;
  chv1.attributes.erase(en726::replaced);
  return sw::ok;
}

}  // namespace

// 8.9
Response verify_chv(const Call& call) {
  const std::uint8_t reference = call.command.p2;
  if (call.command.p1 != 0) return sw::wrong_parameters;
  if (is_administrative_level(call, reference))
    return present(call, administrative_code(call.memory, reference), CodeState::enabled);
  if (!is_chv_number(call, reference)) return sw::wrong_parameters;
  return present(call, en726::chv_names(call.memory, reference).chv, CodeState::enabled);
}

// 8.10
Response change_chv(const Call& call) {
  if (call.command.p1 != 0 || !is_chv_number(call, call.command.p2)) return sw::wrong_parameters;
  const ByteView new_value = call.command.data.last(code_size);
  if (!en726::is_valid_chv(new_value)) return sw::technical_problem;
  const std::string name = en726::chv_names(call.memory, call.command.p2).chv;
  const SecretCode* code = call.memory.codes.find(name);
  if (code != nullptr && code->attributes.contains(attribute::unchangeable))
    return sw::contradicts_chv_status;
  const StatusWord status = present(call, name, CodeState::enabled);
  if (status == sw::ok) call.memory.codes.edit(name).value = to_bytes(new_value);
  return status;
}

// 8.11
Response disable_chv(const Call& call) {
  return switch_chv1(call, CodeState::disabled);
}

// 8.12
Response enable_chv(const Call& call) {
  return switch_chv1(call, CodeState::enabled);
}

// 8.13. CHV1 is 00 here; pySim sends 01.
Response unblock_chv(const Call& call) {
  const std::uint8_t p2 = call.command.p2;
  const unsigned last_p2 = call.phase() == Phase::one ? 0 : 2;
  if (call.command.p1 != 0 || p2 > last_p2) return sw::wrong_parameters;
  if (p2 == 1 && !call.tolerates("TS 51.011 9.2.13: P2 is 00 for CHV1"))
    return sw::wrong_parameters;
  const ByteView candidate = call.command.data.first(code_size);
  const ByteView new_value = call.command.data.last(code_size);
  if (!en726::is_valid_chv(new_value)) return sw::technical_problem;

  const auto [chv, unblock_code] =
      with_own_unblock_code(call.memory, en726::chv_names(call.memory, p2 == 2 ? 2 : 1));
  auto& codes = call.memory.codes;
  if (codes.find(chv) == nullptr || codes.find(unblock_code) == nullptr)
    return sw::no_chv_initialized;
  if (codes.at(unblock_code).blocked()) return sw::chv_blocked;
  return en726::unblock(codes.edit(chv), codes.edit(unblock_code), candidate, new_value,
                        call.session.rights);
}

// 8.16
Response run_gsm_algorithm(const Call& call) {
  const Path& directory = call.selection.directory;
  if (!path::df_gsm.contains(directory)) return sw::file_inconsistent_with_command;
  if (!call.fulfils(en726::level::chv1)) return sw::access_condition_not_fulfilled;
  if (!call.memory.file(directory).active) return sw::file_inconsistent_with_command;
  std::optional<Bytes> answer = call.rules.gsm_answer(call.memory, call.command.data);
  if (!answer) return sw::technical_problem;
  return call.keep_for_get_response(std::move(*answer));
}

// No standard has this command. pySim-prog gives a sysmoSIM-GR1 its key with it.
Response write_ki(const Call& call) {
  if (!call.fulfils(administrator(call.memory))) return sw::access_condition_not_fulfilled;
  call.memory.values.put(value::ki, to_bytes(call.command.data));
  return sw::ok;
}

}  // namespace softcard::telecom::sim
