#pragma once

#include "profiles/cardos/card/card.hpp"
#include "profiles/kit/family.hpp"

namespace softcard::cardos {

/// Siemens CardOS/M4.00 and M4.01. Its members are spread over files by their jobs.
class CardOsFamily final : public Family {
 public:
  std::string_view name() const override { return "cardos"; }
  std::unique_ptr<LocalCard> card(Nvm nvm) const override { return make_card(std::move(nvm)); }
  const Dialect& dialect() const override;
  void complete(CardView& view, const Memory& memory, Secrets secrets) const override;
  std::optional<SecuredSend> secured_send(std::string_view mode,
                                          const Settings& options) const override;

  const std::vector<Setting>& settings() const override;
  std::uint8_t fill() const override { return 0; }
  void describe_file(Memory& memory, const Path& path, const Node& entry) const override;
  Node file_keys(const Memory& memory, const Path& path, Secrets secrets) const override;
  void finish(Memory& memory) const override;

  Settings blank_settings(const Memory& target) const override;
  void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) const override;
};

inline const Family& family() {
  static const CardOsFamily instance;
  return instance;
}

}  // namespace softcard::cardos
