#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <mutex>
#include <optional>
#include <thread>

#include "driver/system/signals.hpp"
#include "ifd-handler/wire/deadline.hpp"

namespace softcard::web {

/// Asks another program a question, and holds up nobody if that program is stopped. Any thread may
/// use it.
template <class Answer>
class Probe {
 public:
  /// `ask` must not throw. It must own all that it uses, since it may outlast this object.
  explicit Probe(std::function<Answer()> ask) : ask_(std::move(ask)) {}
  Probe(const Probe&) = delete;

  ~Probe() {
    if (next_.valid()) next_.wait_until(asked_at_ + patience);
  }

  /// Gives a fresh answer if that comes at once, and else the last one. Gives nothing if the
  /// program has been silent for long.
  std::optional<Answer> answer() {
    const std::lock_guard lock(mutex_);
    take_answer(Clock::now());
    if (!next_.valid()) start_asking();
    if (take_answer(asked_at_ + patience)) return last_;
    return Clock::now() < asked_at_ + long_silence ? last_ : std::nullopt;
  }

 private:
  static constexpr std::chrono::milliseconds patience{200};
  static constexpr std::chrono::seconds long_silence{2};

  void start_asking() {
    std::packaged_task<Answer()> task(ask_);
    std::future<Answer> next = task.get_future();
    const BlockedSignals left_to_the_main_thread(all_signals());
    std::thread(std::move(task)).detach();
    next_ = std::move(next);
    asked_at_ = Clock::now();
  }

  bool take_answer(Deadline deadline) {
    if (!next_.valid() || next_.wait_until(deadline) != std::future_status::ready) return false;
    last_ = next_.get();
    return true;
  }

  const std::function<Answer()> ask_;
  std::mutex mutex_;
  std::future<Answer> next_;
  Deadline asked_at_;
  std::optional<Answer> last_;
};

}  // namespace softcard::web
