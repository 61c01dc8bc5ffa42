#include "profiles/gsm/card/restricted_dialling.hpp"

#include <utility>

namespace softcard::gsm {
namespace {

bool is_usable(const Memory& memory, const Path& path, Service service) {
  const File* file = memory.files.find(path);
  return file != nullptr && file->active && has_service(memory, service);
}

bool fixed_dialling_is_on(const Memory& memory) {
  return has_service(memory, Service::fdn) && !is_usable(memory, path::adn, Service::adn);
}

bool barred_dialling_is_on(const Memory& memory) {
  return is_usable(memory, path::bdn, Service::bdn);
}

}  // namespace

bool guards_dialling(const Path& path) {
  return path == path::imsi || path == path::loci;
}

void enforce_restricted_dialling(const Call& call) {
  if (std::exchange(call.session.dialling_checked, true) || call.phase() == Phase::one) return;
  if (!fixed_dialling_is_on(call.memory) && !barred_dialling_is_on(call.memory)) return;
  for (const Path& guarded : {path::imsi, path::loci}) {
    if (call.memory.files.find(guarded) != nullptr) call.memory.files.edit(guarded).active = false;
  }
}

bool may_rehabilitate(const Call& call) {
  constexpr std::uint8_t call_control = 0x02;  // In the second byte (TS 51.014 5.2).
  const Bytes& profile = call.session.terminal_profile;
  return !guards_dialling(call.ef_path()) || !barred_dialling_is_on(call.memory) ||
         (profile.size() > 1 && (profile[1] & call_control) != 0);
}

}  // namespace softcard::gsm
