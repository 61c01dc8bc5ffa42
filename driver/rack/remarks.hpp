#pragma once

#include <deque>
#include <mutex>
#include <string>

#include "profiles/kit/view.hpp"

namespace softcard {

/// Words that belong between a card's exchanges, such as what `read` has decoded of them. It keeps
/// the latest. Any thread may use it.
class Remarks {
 public:
  struct Remark {
    std::string text;
    Secrets secrets;  // It may hold what was shown to its writer.
    bool is_failure = false;
    std::size_t position = 0;  // So many exchanges came before it.
    std::size_t number = 0;
  };

  void add(Remark remark) {
    constexpr std::size_t most = 100;
    const std::lock_guard lock(mutex_);
    remark.number = revision_++;
    latest_.push_back(std::move(remark));
    if (latest_.size() > most) latest_.pop_front();
  }

  void clear() {
    const std::lock_guard lock(mutex_);
    latest_.clear();
    ++revision_;
  }

  /// Gives a number that grows with each change.
  std::size_t revision() const {
    const std::lock_guard lock(mutex_);
    return revision_;
  }

  std::deque<Remark> latest() const {
    const std::lock_guard lock(mutex_);
    return latest_;
  }

 private:
  mutable std::mutex mutex_;
  std::size_t revision_ = 0;
  std::deque<Remark> latest_;
};

}  // namespace softcard
