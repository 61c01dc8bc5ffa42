#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/commands/commands.hpp"

namespace softcard::gsm {
namespace {

using en726::code_size;

bool is_chv_number(const Call& call, unsigned number) {
  return number == 1 || (number == 2 && call.phase() == Phase::two);
}

/// An administrative code goes by its level, and also by its key reference: 0A for ADM1.
std::string administrative_code(const Memory& memory, en726::Level reference) {
  for (const auto& [name, code] : memory.codes) {
    if (code.level == reference) return name;
  }
  return "adm" + std::to_string(reference - en726::level::adm1 + 1);
}

/// What the procedures share: they refuse a code that is missing, blocked or in the wrong state,
/// and otherwise present it.
StatusWord present(const Call& call, const std::string& name, bool must_be_enabled) {
  const SecretCode* code = call.memory.codes.find(name);
  if (code == nullptr) return sw::no_such_code;
  if (code->blocked() || call.unusable()) return sw::code_blocked;
  if (code->enabled != must_be_enabled) return sw::contradicts_code_state;
  return en726::present(call.memory.codes.edit(name), call.command.data.first(code_size),
                        call.session.rights);
}

Response set_chv1_enabled(const Call& call, bool enabled) {
  if (call.command.p1 != 0 || call.command.p2 != 1) return sw::wrong_parameters;
  const bool allowed = enabled || has_service(call.memory, Service::disable_chv1);
  // Phase 1 looks at the service table only after the code (4.2, procedure 8).
  if (!allowed && call.phase() == Phase::two) return sw::contradicts_code_state;
  const std::string name = en726::chv_names(call.memory, 1).chv;
  const StatusWord status = present(call, name, !enabled);
  if (status != sw::ok) return status;
  if (!allowed) return sw::contradicts_code_state;
  call.memory.codes.edit(name).enabled = enabled;
  call.memory.codes.edit(name).attributes.erase(en726::replaced);
  return sw::ok;
}

}  // namespace

// 8.9
Response verify_chv(const Call& call) {
  const std::uint8_t reference = call.command.p2;
  const bool administrative = call.phase() == Phase::two &&
                              reference >= en726::level::first_administrative &&
                              reference < en726::level::never;
  if (call.command.p1 != 0 || !(administrative || is_chv_number(call, reference))) {
    return sw::wrong_parameters;
  }
  return present(call,
                 administrative ? administrative_code(call.memory, reference)
                                : en726::chv_names(call.memory, reference).chv,
                 true);
}

// 8.10
Response change_chv(const Call& call) {
  if (call.command.p1 != 0 || !is_chv_number(call, call.command.p2)) return sw::wrong_parameters;
  const ByteView new_value = call.command.data.last(code_size);
  if (!en726::is_valid_chv(new_value)) return sw::technical_problem;
  const std::string name = en726::chv_names(call.memory, call.command.p2).chv;
  const StatusWord status = present(call, name, true);
  if (status == sw::ok) call.memory.codes.edit(name).value = to_bytes(new_value);
  return status;
}

// 8.11
Response disable_chv(const Call& call) {
  return set_chv1_enabled(call, false);
}

// 8.12
Response enable_chv(const Call& call) {
  return set_chv1_enabled(call, true);
}

// 8.13. CHV1 is 00 here; pySim sends 01.
Response unblock_chv(const Call& call) {
  const std::uint8_t p2 = call.command.p2;
  if (call.command.p1 != 0 || p2 > (call.phase() == Phase::one ? 0 : 2))
    return sw::wrong_parameters;
  if (p2 == 1 && !call.tolerates("TS 51.011 9.2.13: P2 is 00 for CHV1"))
    return sw::wrong_parameters;
  const ByteView new_value = call.command.data.last(code_size);
  if (!en726::is_valid_chv(new_value)) return sw::technical_problem;

  const auto [chv, unblock_code] = en726::chv_names(call.memory, p2 == 2 ? 2 : 1);
  auto& codes = call.memory.codes;
  if (codes.find(chv) == nullptr || codes.find(unblock_code) == nullptr) return sw::no_such_code;
  if (codes.at(unblock_code).blocked()) return sw::code_blocked;
  return en726::unblock(codes.edit(chv), codes.edit(unblock_code),
                        call.command.data.first(code_size), new_value, call.session.rights);
}

// 8.16
Response run_gsm_algorithm(const Call& call) {
  if (!path::df_gsm.contains(call.selection.directory)) return sw::wrong_file_type;
  if (!call.fulfils(en726::level::chv1)) return sw::access_denied;
  if (!call.memory.file(call.selection.directory).active) return sw::wrong_file_type;
  Response answer = call.authenticate(call.command.data);
  return answer.status == sw::ok ? call.announce(std::move(answer.data)) : answer.status;
}

}  // namespace softcard::gsm
