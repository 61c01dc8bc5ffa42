#pragma once

#include "profiles/cardos/card.hpp"
#include "profiles/family.hpp"

namespace softcard::cardos {

/// Siemens CardOS/M4.00 and M4.01. Each member is in a file of its own.
class CardOsFamily final : public Family {
 public:
  std::string_view name() const override { return "cardos"; }
  const std::vector<Setting>& settings() const override;
  void describe_file(Memory& memory, const Path& path, const Node& entry) const override;
  std::unique_ptr<Card> card(Nvm nvm) const override { return make_card(std::move(nvm)); }
  void complete(CardView& view, const Memory& memory, Secrets secrets) const override;
  std::optional<SecuredSend> secured_send(std::string_view mode,
                                          const Settings& options) const override;
};

inline const Family& family() {
  static const CardOsFamily instance;
  return instance;
}

}  // namespace softcard::cardos
