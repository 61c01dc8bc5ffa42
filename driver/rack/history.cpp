#include "driver/rack/history.hpp"

namespace softcard {

void History::record(const Exchange& exchange) {
  constexpr std::size_t kept = 500;
  auto copy = std::make_shared<const Exchange>(exchange);
  const std::lock_guard lock(mutex_);
  latest_.push_back(std::move(copy));
  if (latest_.size() > kept) latest_.pop_front();
  ++count_;
}

History::News History::since(std::size_t count) const {
  const std::lock_guard lock(mutex_);
  const std::size_t news = std::min(latest_.size(), count_ - std::min(count, count_));
  return {{latest_.end() - static_cast<std::ptrdiff_t>(news), latest_.end()}, count_};
}

}  // namespace softcard
