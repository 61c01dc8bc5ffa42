#pragma once

#include "profiles/family.hpp"

namespace softcard::gsm {

/// The SIM of GSM 11.11, in phase 1 and phase 2+.
class SimFamily : public Family {
 public:
  std::string_view name() const override { return "gsm"; }
  const std::vector<Setting>& settings() const override;
  void describe_file(Memory& memory, const Path& path, const Node& entry) const override;
  std::unique_ptr<Card> card(Nvm nvm) const override;
  void complete(CardView& view, const Memory& memory, Secrets secrets) const override;
};

const Family& family();

}  // namespace softcard::gsm
