#include "profiles/gsm/card/call.hpp"

#include "card-core/en726/chv.hpp"
#include "profiles/gsm/card/rules.hpp"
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
  const std::optional<Path>& ef = session.selection.ef;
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

bool Call::allows(Action action) const {
  const bool has_own = ef().attribute(attribute::arr).empty();
  return fulfils(has_own ? level_for(ef(), action)
                         : level_for(conditions_of(memory, ef_path()), action));
}

bool Call::unusable() const {
  if (phase() != Phase::one) return false;
  const SecretCode* unblock_code = memory.codes.find(en726::chv_names(1).unblock);
  return unblock_code != nullptr && unblock_code->blocked();
}

StatusWord Call::announce(Bytes data) const {
  session.waiting = std::move(data);
  return sw::response_waiting.with(session.waiting.size());
}

}  // namespace softcard::gsm
