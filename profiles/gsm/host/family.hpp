#pragma once

#include "profiles/gsm/card/layout.hpp"
#include "profiles/kit/family.hpp"

namespace softcard::gsm {

/// The SIM of GSM 11.11, in phase 1 and phase 2+.
class SimFamily : public Family {
 public:
  std::string_view name() const override { return "gsm"; }
  std::unique_ptr<LocalCard> card(Nvm nvm) const override;
  const Dialect& dialect() const override;
  void complete(CardView& view, const Memory& memory, Secrets secrets) const override;

  const std::vector<Setting>& settings() const override;
  std::vector<Section> sections() const override;
  std::uint8_t fill() const override { return erased; }
  void describe_file(Memory& memory, const Path& path, const Node& entry) const override;
  Node file_keys(const Memory& memory, const Path& path, Secrets secrets) const override;
  void finish(Memory& memory) const override;

  std::vector<std::string_view> columns() const override;
  Settings row_settings(Settings row) const override;

  Settings blank_settings(const Memory& target) const override;
  void personalize(ScriptWriter& script, const Memory& target, Scheme scheme) const override;

 protected:
  /// Beyond those of every card.
  virtual std::vector<std::string_view> own_file_keys() const;
};

const Family& family();

}  // namespace softcard::gsm
