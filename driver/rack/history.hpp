#pragma once

#include <deque>
#include <map>
#include <mutex>

#include "driver/instruments/trace/exchange.hpp"

namespace softcard {

using CardId = unsigned;

/// The latest exchanges of each card in a rack. Any thread may use it.
class History {
 public:
  struct News {
    std::vector<Exchange> exchanges;
    std::size_t count = 0;  // Of all that there have been, so where to go on from.
  };

  void record(CardId card, Exchange exchange);
  void forget(CardId card);

  /// Those after the first `count` of this card, as far as they are kept.
  News of_card(CardId card, std::size_t count) const;

  /// The same for all cards together, and at most the last `most`.
  News of_all(std::size_t count, std::size_t most) const;

 private:
  struct Entry {
    std::size_t number;  // Among those of all cards.
    Exchange exchange;
  };

  struct Log {
    std::deque<Entry> latest;
    std::size_t bytes = 0;
    std::size_t count = 0;
  };

  mutable std::mutex mutex_;
  std::map<CardId, Log> logs_;
  std::size_t count_ = 0;
};

}  // namespace softcard
