#include "profiles/gsm/card/call.hpp"

#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/algorithms.hpp"
#include "profiles/gsm/card/dispatch.hpp"
#include "profiles/gsm/card/fcp.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/gsm/card/restricted_dialling.hpp"
#include "profiles/gsm/card/toolkit/toolkit.hpp"
#include "softcard/error.hpp"

namespace softcard::gsm {

void Selection::keep_within(const Memory& memory) {
  const Path nearest = memory.nearest_directory(directory);
  const File* file = ef ? memory.files.find(*ef) : nullptr;
  if (nearest != directory || file == nullptr || file->is_directory()) {
    *this = {.directory = nearest};
  } else if (record > file->record_count()) {
    record = 0;
  }
}

const Path& Call::ef_path() const {
  const std::optional<Path>& ef = selection.ef;
  if (!ef) throw Error("a command that needs an EF ran without one");
  return *ef;
}

bool Call::fulfils(en726::Level level) const {
  if (level == en726::level::always) return true;
  if (level == en726::level::never || unusable()) return false;
  if (level == en726::level::chv1) {
    const SecretCode* chv1 = memory.codes.find(en726::chv_names(memory, 1).chv);
    // Disabled and blocked: TS 51.011 11.3.1 grants access, and phase 1 is in state 31.
    if (chv1 != nullptr && !chv1->enabled) return phase() == Phase::two || !chv1->blocked();
    if (chv1 != nullptr) level = low_nibble(chv1->level);
  }
  return session.rights[level];
}

bool Call::tolerates(std::string_view rule) const {
  if (is_strict(memory)) return false;
  session.kindness = rule;
  return true;
}

bool Call::unusable() const {
  if (phase() != Phase::one) return false;
  const SecretCode* unblock_code = memory.codes.find(en726::chv_names(1).unblock);
  return unblock_code != nullptr && unblock_code->blocked();
}

StatusWord Call::announce(Bytes data) const {
  session.waiting = std::move(data);
  return sw::response_waiting.with(std::min<std::size_t>(session.waiting.size(), 256));
}

void Call::make_current(const Path& path) const {
  const Path real = memory.resolved(path);
  const File& file = memory.files.at(real);
  if (file.is_directory()) {
    selection = {.directory = path};
    return;
  }
  const std::size_t record = file.structure == Structure::cyclic ? 1 : 0;
  selection = {.directory = path.parent(), .id = path.id(), .ef = real, .record = record};
  if (guards_dialling(path)) enforce_restricted_dialling(*this);
}

Refusal Call::check_access(Action action) const {
  return fulfils(level_for(ef(), action)) ? Refusal() : sw::access_denied;
}

Bytes Call::conditions(const Path& path) const {
  return memory.file(memory.resolved(path)).access;
}

Refusal Call::check_right(Administration /*task*/, const Path& /*path*/) const {
  return fulfils(administrator(memory)) ? Refusal() : sw::not_authorised;
}

Refusal Call::furnish(File& file, const Path& path, const Fcp& fcp) const {
  if (file.structure == Structure::ber_tlv) return sw::bad_template;
  if (file.is_directory()) return std::nullopt;
  const std::optional<Bytes> levels = fcp.levels(memory, path.parent());
  if (!levels) return sw::bad_template;
  file.access = *levels;
  return std::nullopt;
}

// TS 51.014 7.1.1
StatusWord Call::announce_failure(Bytes data) const {
  constexpr StatusWord error_with_data{0x9E00};
  const StatusWord plain = announce(std::move(data));
  return toolkit::terminal_has(session, toolkit::Facility::error_with_data)
             ? error_with_data.with(plain.value)
             : plain;
}

RemoteCard Call::remote_card(RemoteScope /*scope*/) const {
  return [own = chip, remote = remote_session(), selected = Selection()](
             const Command& asked) mutable { return dispatch(Call(asked, own, remote, selected)); };
}

std::optional<Bytes> Call::path_for_terminal(const Path& path) const {
  return path.all_ids();
}

Response Call::authenticate(ByteView rand) const {
  return run_a38(keys_of(memory), rand);
}

}  // namespace softcard::gsm
