#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "driver/instruments/trace/exchange.hpp"

namespace softcard {

/// The latest exchanges of a rack's cards. Any thread may use it.
class History {
 public:
  struct News {
    std::vector<std::shared_ptr<const Exchange>> exchanges;
    std::size_t count = 0;  // Of all that there have been.
  };

  void record(const Exchange& exchange);

  /// Those after the first `count`, as far as they are kept.
  News since(std::size_t count) const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::shared_ptr<const Exchange>> latest_;
  std::size_t count_ = 0;
};

}  // namespace softcard
