#include "profiles/cardos/card/call.hpp"

#include "softcard/error.hpp"

namespace softcard::cardos {

Phase current_phase(const Memory& memory, const Session& session) {
  const Phase stored = stored_phase(memory);
  return stored == Phase::operational && session.administration_until_reset ? Phase::administration
                                                                            : stored;
}

void Channel::keep_within(const Memory& memory) {
  const File* file = ef ? memory.files.find(security.directory().child(*ef)) : nullptr;
  if (file == nullptr || file->is_directory()) ef.reset();
  if (!ef || record > records_of(*file).size()) record = 0;
  const Path nearest = memory.nearest_directory(security.directory());
  if (nearest != security.directory()) security.move_to(memory, nearest);
}

Found& Call::target() {
  if (!target_object) throw Error("a command that needs an object ran without one");
  return *target_object;
}

Refusal Call::require(Right right) const {
  return channel.security.use(memory, right) ? Refusal() : sw::right_not_granted;
}

Refusal Call::require_in_mf(ac::Position position) const {
  return channel.security.use(memory, right_for(memory.file(Path()), position), 0)
             ? Refusal()
             : sw::right_not_granted;
}

const Path& Call::search_start() const {
  return target_object && has(Feature::chained_search_from_referrer) ? target_object->directory
                                                                     : df_path();
}

void Call::make_current(const Path& path) const {
  const File& selected = memory.file(path);
  const Path directory = selected.is_directory() ? path : path.parent();
  const bool new_context = directory != df_path();
  if (new_context || selected.is_directory()) channel.security.move_to(memory, directory);
  channel.ef = selected.is_directory() ? std::nullopt : std::optional(path.id());
  channel.record = selected.structure == Structure::cyclic && !selected.content.empty() ? 1 : 0;

  if (!new_context && channel.security.environment()) return;
  Result<StoredEnvironment> fallback =
      find_environment(memory, directory, StoredEnvironment::default_id);
  if (fallback && !require(fallback->restore))
    channel.security.set_environment(fallback->environment);
}

void Call::leave_deleted_files() const {
  for (auto& [number, other] : session.channels) other.keep_within(memory);
}

Refusal check_state(const Memory& memory, const Path& path) {
  const std::uint8_t flags = flags_of(memory.file(path));
  if (memory.damaged.contains(path)) return sw::checksum_error;
  if ((flags & flag::terminated) != 0) return sw::terminated;
  if ((flags & flag::deactivated) != 0) return sw::deactivated;
  return std::nullopt;
}

}  // namespace softcard::cardos
