#include "driver/system/errands.hpp"

#include "driver/system/messages.hpp"

namespace softcard {

bool Errands::start(Job job) {
  const std::lock_guard lock(mutex_);
  errands_.remove_if([](Errand& errand) {
    const bool done = errand.done;
    if (done) errand.thread.join();
    return done;
  });
  if (finished_ || errands_.size() >= limit_) return false;

  const BlockedSignals left_to_the_main_thread(all_signals());
  std::list<Errand> fresh(1);
  try {
    fresh.front().thread =
        std::thread([this, &done = fresh.front().done, job = std::move(job)]() mutable {
          try {
            std::exchange(job, nullptr)(stop_);
          } catch (const std::exception& failure) {
            tell_user(failure.what());
          }
          done = true;
        });
  } catch (const std::system_error&) {
    return false;
  }
  errands_.splice(errands_.end(), fresh);
  return true;
}

void Errands::finish() {
  std::unique_lock lock(mutex_);
  finished_ = true;
  std::list<Errand> last = std::exchange(errands_, {});
  lock.unlock();
  stop_.raise();
  for (Errand& errand : last) errand.thread.join();
}

}  // namespace softcard
