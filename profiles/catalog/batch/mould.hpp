#pragma once

#include "profiles/catalog/templates.hpp"

namespace softcard {

/// Builds many cards from one description. As far as it can, it copies a card that it has built
/// before, and draws anew only what is left to chance.
class Mould {
 public:
  explicit Mould(const Template& source);

  /// As Template::build().
  Memory build(Settings settings) const;

 private:
  const Template& source_;
  std::optional<Memory> model_;  // Nothing if chance has a part that no setting stands for.
  Settings drawn_;
};

}  // namespace softcard
