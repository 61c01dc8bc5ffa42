#pragma once

#include <memory>

#include "driver/links/link.hpp"
#include "driver/links/vpcd/protocol.hpp"
#include "driver/system/background.hpp"
#include "softcard/card.hpp"

namespace softcard::vpcd {

/// Until this reader has gone, or `stop`.
void converse(const Descriptor& reader, Card& card, const Interruption& stop);

/// Plays a card to one vpcd reader after another.
class CardServer final : public Link {
 public:
  CardServer(Meeting meeting, std::string name, std::shared_ptr<Card> card, OnLost on_lost);

 private:
  void serve(const Interruption& stop);

  Meeting meeting_;
  std::string name_;
  std::shared_ptr<Card> card_;
  OnLost on_lost_;
  Background thread_{[this](const Interruption& stop) { serve(stop); }};
};

}  // namespace softcard::vpcd
