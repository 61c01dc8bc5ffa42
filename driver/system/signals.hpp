#pragma once

#include <csignal>
#include <initializer_list>

namespace softcard {

inline sigset_t signal_set(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  return set;
}

inline sigset_t all_signals() {
  sigset_t set;
  sigfillset(&set);
  return set;
}

/// Blocks the signals that end a command which goes on until Ctrl-C, and gives them for sigwait().
inline sigset_t block_ending_signals() {
  sigset_t signals = signal_set({SIGINT, SIGTERM});
  struct sigaction hang_up {};
  ::sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // nohup has it ignored.
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

/// Blocks signals in this thread, and in the threads and processes that it starts meanwhile.
class BlockedSignals {
 public:
  explicit BlockedSignals(const sigset_t& signals) {
    ::pthread_sigmask(SIG_BLOCK, &signals, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  ~BlockedSignals() { restore(); }

  void restore() const { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace softcard
