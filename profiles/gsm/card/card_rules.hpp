#pragma once

#include "profiles/telecom/card/call.hpp"

namespace softcard::gsm {

/// A SIM decides by the access levels in its files' headers.
class SimRules final : public telecom::CardRules {
 public:
  using Call = telecom::Call;

  bool may_select(const Call& /*call*/, const Path& /*path*/) const override { return true; }
  void after_selection(const Call& /*call*/) const override {}
  Refusal check_access(const Call& call, en726::Action action) const override;
  Bytes access_conditions(const Memory& memory, const Path& path) const override;
  Refusal check_administration(const Call& call, telecom::Administration task,
                               const Path& path) const override;
  Refusal check_size(const Call& call, const File& file, std::size_t size) const override;
  Refusal complete_new_file(const Call& call, File& file, const Path& path,
                            const telecom::Fcp& fcp) const override;
  telecom::RemoteCard remote_card(const Call& call,
                                  const telecom::RemoteAccess& access) const override;
  std::optional<Bytes> path_for_terminal(const Call& call, const Path& path) const override;
  std::optional<Bytes> gsm_answer(const Memory& memory, ByteView rand) const override;
};

}  // namespace softcard::gsm
