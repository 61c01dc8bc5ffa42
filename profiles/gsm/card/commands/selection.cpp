#include <utility>

#include "profiles/gsm/card/commands/commands.hpp"

namespace softcard::gsm {
namespace {

bool fixed_dialling_is_on(const Memory& memory) {
  const File* adn = memory.files.find(path::adn);
  const bool adn_usable = adn != nullptr && adn->active && has_service(memory, Service::adn);
  return has_service(memory, Service::fdn) && !adn_usable;
}

// 11.5.1: a phone that does not know fixed dialling does not know to rehabilitate these two
// files either, and so cannot get around it.
void enforce_fixed_dialling(const Call& call) {
  if (std::exchange(call.session.fixed_dialling_checked, true)) return;
  if (call.phase() == Phase::one || !fixed_dialling_is_on(call.memory)) return;
  for (const Path& guarded : {path::imsi, path::loci}) {
    if (call.memory.files.find(guarded) != nullptr) call.memory.files.edit(guarded).active = false;
  }
}

Response set_active(const Call& call, Action action, bool active) {
  if (!call.session.selection.ef) return sw::no_ef_selected;
  if (!call.allows(action)) return sw::access_denied;
  if (call.ef().active == active || call.ef().attributes.contains(attribute::terminated))
    return sw::contradicts_invalidation;
  call.edit_ef().active = active;
  return sw::ok;
}

/// pySim names the file, as TS 102 221 allows. That selects it first.
Response set_named_file_active(const Call& call, Action action, bool active) {
  const ByteView id = call.command.data;
  if (id.size() == sizeof(FileId)) {
    const auto named = call.selectable(word(id[0], id[1]));
    if (!named) return sw::not_found;
    if (call.memory.files.at(*named).is_directory()) return sw::wrong_file_type;
    make_current(call, *named);
  } else if (!id.empty()) {
    return sw::wrong_length;
  }
  return set_active(call, action, active);
}

}  // namespace

void make_current(const Call& call, const Path& path) {
  const Path real = resolved(call.memory, path);
  const File& file = call.memory.files.at(real);
  if (file.is_directory()) {
    call.session.selection = {.directory = path};
    return;
  }
  const std::size_t record = file.structure == Structure::cyclic ? 1 : 0;
  call.session.selection = {.directory = path.parent(), .ef = real, .record = record};
  if (path == path::imsi || path == path::loci) enforce_fixed_dialling(call);
}

// 8.1
Response select(const Call& call) {
  const ByteView id = call.command.data;
  const auto path = call.selectable(word(id[0], id[1]));
  if (!path) return sw::not_found;
  make_current(call, *path);
  return call.announce(header_of(call.memory, *path));
}

// 8.2
Response status(const Call& call) {
  Bytes header = header_of(call.memory, call.session.selection.directory);
  // pySim asks in the UICC's class, where P3 = 00 means as much as there is.
  if (call.command.cla == 0x80 && call.command.le == 256U) return header;
  return en726::first_bytes(call.command, std::move(header));
}

// 9.2.18
Response get_response(const Call& call) {
  return en726::get_response(call.command, call.session.waiting);
}

// 8.14
Response invalidate(const Call& call) {
  return set_named_file_active(call, Action::invalidate, false);
}

// 8.15
Response rehabilitate(const Call& call) {
  return set_named_file_active(call, Action::rehabilitate, true);
}

}  // namespace softcard::gsm
