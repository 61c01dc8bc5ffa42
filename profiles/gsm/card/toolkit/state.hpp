#pragma once

#include "profiles/gsm/card/ota/reassembly.hpp"
#include "profiles/gsm/card/toolkit/walk.hpp"

namespace softcard::gsm::toolkit {

/// What a reset clears of the toolkit.
struct State {
  enum class Source { card, menu, mailbox };

  Bytes command;  // Announced, or fetched and not yet answered.
  Source source = Source::card;
  bool is_fetched = false;
  std::vector<Bytes> next;  // The card's own commands that wait their turn.
  Walk walk;
  ota::Reassembly reassembly;
};

}  // namespace softcard::gsm::toolkit
