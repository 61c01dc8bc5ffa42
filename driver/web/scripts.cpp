#include "driver/web/scripts.hpp"

namespace softcard::web {

std::shared_ptr<Script> Scripts::of(const Rack::BayPointer& bay, Outline first) {
  const std::lock_guard lock(mutex_);
  if (!scripts_.contains(bay))
    scripts_.emplace(bay, std::make_shared<Script>(rack_, bay, clients_, std::move(first)));
  return scripts_.at(bay);
}

void Scripts::tidy() {
  std::unique_lock lock(mutex_);
  // The copy lets the forgotten scripts end their clients without the lock.
  const auto all = scripts_;
  std::erase_if(scripts_, [](const auto& entry) { return entry.first->is_gone(); });
  lock.unlock();
}

}  // namespace softcard::web
