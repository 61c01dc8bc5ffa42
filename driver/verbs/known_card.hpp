#pragma once

#include "driver/rack/bay.hpp"
#include "driver/script/known_card.hpp"

namespace softcard::verbs {

/// Gives a running card as the words of a script, such as `read`, need to know it. The bay must
/// outlast the result.
inline KnownCard known_card(const Bay& bay, Secrets secrets) {
  SharedCard& card = bay.card();
  if (!card.is_local()) return KnownCard(card.for_front_end());
  const auto take_snapshot = [&card] {
    SharedCard::Snapshot now = card.look();
    return KnownCard::Snapshot{std::move(now.memory), now.session.current};
  };
  return KnownCard(card.for_front_end(), take_snapshot, secrets);
}

}  // namespace softcard::verbs
