#include "driver/web/lane.hpp"

#include <utility>

#include "softcard/error.hpp"

namespace softcard::web {

std::future<void> Lane::add(Work work) {
  // The requests for one slow card must not take all of the server's connections.
  constexpr std::size_t max_waiting = 32;
  std::packaged_task<void()> task(std::move(work));
  std::future<void> result = task.get_future();
  const std::lock_guard lock(mutex_);
  if (is_stopped_) throw Error("softcard is ending, or the card is gone.");
  if (waiting_.size() == max_waiting)
    throw Error("32 requests are waiting for this card, which is the limit.");
  waiting_.push_back(std::move(task));
  if (!std::exchange(is_busy_, true)) io_.run_blocking([this] { work_off(); });
  return result;
}

void Lane::offer_at(Deadline time, const Work& work) {
  io_.at(time, [this, work] { io_.run_blocking([this, work] { offer(work); }); });
}

void Lane::offer(Work work) {
  try {
    add(std::move(work));
  } catch (const Error&) {
    // Nobody waits for this work, so there is nobody to tell.
  }
}

bool Lane::is_busy() const {
  const std::lock_guard lock(mutex_);
  return is_busy_;
}

void Lane::stop() {
  {
    const std::lock_guard lock(mutex_);
    is_stopped_ = true;
    waiting_.clear();
  }
  io_.stop();
}

void Lane::work_off() {
  std::unique_lock lock(mutex_);
  while (!waiting_.empty()) {
    std::packaged_task<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    task();
    lock.lock();
  }
  is_busy_ = false;
}

}  // namespace softcard::web
