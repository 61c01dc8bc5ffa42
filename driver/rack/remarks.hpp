#pragma once

#include <deque>
#include <mutex>
#include <string>

namespace softcard {

/// Words that belong between a card's exchanges, such as what `read` has decoded of them. It keeps
/// the latest. Any thread may use it.
class Remarks {
 public:
  struct Remark {
    std::size_t number;
    std::size_t position;  // So many exchanges came before it.
    std::string text;
    bool is_failure;
  };

  void add(std::size_t position, std::string text, bool is_failure) {
    constexpr std::size_t most = 100;
    const std::lock_guard lock(mutex_);
    latest_.push_back({revision_++, position, std::move(text), is_failure});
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
