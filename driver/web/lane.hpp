#pragma once

#include <deque>
#include <functional>
#include <future>
#include <mutex>

#include "driver/system/async_io.hpp"

namespace softcard::web {

/// Does work that may wait for a card, one piece after the other, while its callers go on. Any
/// thread may use it.
class Lane {
 public:
  using Work = std::function<void()>;

  Lane() = default;
  Lane(const Lane&) = delete;
  ~Lane() { stop(); }

  /// The result gives what the work has thrown. Throws Error if too much is waiting.
  std::future<void> add(Work work);

  // These add the work if there is room for it, now or at that time.
  void offer(Work work);
  void offer_at(Deadline time, const Work& work);

  bool is_busy() const;

  /// Waits for the piece that has begun, and does no other.
  void stop();

 private:
  void work_off();

  mutable std::mutex mutex_;
  std::deque<std::packaged_task<void()>> waiting_;
  bool is_busy_ = false;
  bool is_stopped_ = false;
  AsyncIo io_;
};

}  // namespace softcard::web
