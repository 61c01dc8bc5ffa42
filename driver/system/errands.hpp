#pragma once

#include <atomic>
#include <list>
#include <mutex>

#include "driver/system/background.hpp"

namespace softcard {

/// Short jobs, each on a thread of its own. Any thread may start one.
class Errands {
 public:
  using Job = std::function<void(const Interruption& stop)>;

  explicit Errands(std::size_t limit = SIZE_MAX) : limit_(limit) {}
  ~Errands() { finish(); }

  /// False if as many as the limit are under way, if there is no room for a thread, or after
  /// finish().
  bool start(Job job);

  /// Asks the jobs to stop, and waits until they have.
  void finish();

 private:
  struct Errand {
    std::atomic<bool> done = false;
    std::thread thread;
  };

  std::size_t limit_;
  Interruption stop_;
  std::mutex mutex_;
  std::list<Errand> errands_;
  bool finished_ = false;
};

}  // namespace softcard
