#include "profiles/gsm/card/card_rules.hpp"

#include "profiles/gsm/card/card.hpp"
#include "profiles/telecom/card/algorithms.hpp"
#include "profiles/telecom/card/fcp.hpp"
#include "profiles/telecom/card/levels.hpp"

namespace softcard::gsm {

Refusal SimRules::check_access(const Call& call, en726::Action action) const {
  if (call.fulfils(level_for(call.ef(), action))) return std::nullopt;
  return call.refuse(telecom::Reason::access_denied);
}

Bytes SimRules::access_conditions(const Memory& memory, const Path& path) const {
  return memory.file(memory.resolved(path)).access;
}

Refusal SimRules::check_administration(const Call& call, telecom::Administration /*task*/,
                                       const Path& /*path*/) const {
  if (call.fulfils(telecom::administrator(call.memory))) return std::nullopt;
  return sw::security_status_not_satisfied;
}

Refusal SimRules::check_size(const Call& /*call*/, const File& /*file*/,
                             std::size_t /*size*/) const {
  return std::nullopt;
}

Refusal SimRules::complete_new_file(const Call& call, File& file, const Path& path,
                                    const telecom::Fcp& fcp) const {
  if (file.structure == Structure::ber_tlv) return sw::incorrect_data;
  if (file.is_directory()) return std::nullopt;
  const std::optional<Bytes> levels = fcp.levels(call.memory, path.parent());
  if (!levels) return sw::incorrect_data;
  file.access = *levels;
  return std::nullopt;
}

telecom::RemoteCard SimRules::remote_card(const Call& call,
                                          const telecom::RemoteAccess& /*access*/) const {
  Session session{.common = telecom::remote_session()};
  return [chip = call.chip, session](const Command& command) mutable {
    return execute(command, chip, session);
  };
}

std::optional<Bytes> SimRules::path_for_terminal(const Call& /*call*/, const Path& path) const {
  return path.all_ids();
}

std::optional<Bytes> SimRules::gsm_answer(const Memory& memory, ByteView rand) const {
  return telecom::run_a38(telecom::keys_of(memory), rand);
}

}  // namespace softcard::gsm
