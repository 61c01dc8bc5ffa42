#include "driver/pcsc/context.hpp"

#include <algorithm>
#include <future>
#include <memory>
#include <mutex>
#include <thread>

#include "driver/system/signals.hpp"
#include "softcard/error.hpp"

namespace softcard {

namespace {

// pcsc-lite 1.9 reads the readers' states into one table for all contexts, without a lock.
std::mutex reader_states;

}  // namespace

void check_pcsc(LONG result, const std::string& what) {
  if (result == SCARD_S_SUCCESS) return;
  std::string reason = pcsc_stringify_error(result);
  if (reason.ends_with('.')) reason.pop_back();
  constexpr std::uint32_t security_violation = 0x8010006A;
  if (static_cast<std::uint32_t>(result) == security_violation)
    throw NotAllowed(what + ": " + reason);
  throw Error(what + ": " + reason);
}

// pcsc-lite 2.5 signs up for events before it asks for the states, and takes an event that comes in
// between for a part of the answer.
LONG status_change(SCARDCONTEXT context, DWORD timeout, SCARD_READERSTATE& reader) {
  for (int tries_left = 20;; --tries_left) {
    const LONG result = SCardGetStatusChange(context, timeout, &reader, 1);
    const bool may_be_garbled =
        result == SCARD_S_SUCCESS ? (reader.dwEventState & SCARD_STATE_UNKNOWN) != 0
                                  : result == static_cast<LONG>(SCARD_E_UNKNOWN_READER) ||
                                        result == static_cast<LONG>(SCARD_E_INSUFFICIENT_BUFFER) ||
                                        result == static_cast<LONG>(SCARD_E_UNSUPPORTED_FEATURE);
    if (!may_be_garbled || tries_left == 0) return result;
  }
}

// The call has no time limit of its own, and never returns if pcscd takes the connection but hangs.
Context::Context() {
  std::packaged_task<SCARDCONTEXT()> call([] {
    SCARDCONTEXT handle = 0;
    check_pcsc(SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &handle),
               "cannot reach pcscd");
    return handle;
  });
  std::future<SCARDCONTEXT> handle = call.get_future();
  const BlockedSignals left_to_the_main_thread(all_signals());
  std::thread caller(std::move(call));
  left_to_the_main_thread.restore();
  if (handle.wait_for(std::chrono::seconds(30)) == std::future_status::timeout) {
    caller.detach();
    throw Error("cannot reach pcscd: it has not answered for 30 seconds");
  }
  caller.join();
  handle_ = handle.get();
}

std::vector<std::string> Context::readers() const {
  DWORD size = 1 << 16;
  const std::unique_ptr<char[]> names(
      new char[size]);  // Filling it would take longer than the call.
  const std::lock_guard lock(reader_states);
  const LONG result = SCardListReaders(handle_, nullptr, names.get(), &size);
  if (result == static_cast<LONG>(SCARD_E_NO_READERS_AVAILABLE)) return {};
  check_pcsc(result, "cannot list the readers");
  std::vector<std::string> found;
  for (const char* name = names.get(); name < names.get() + size && *name != '\0';
       name += found.back().size() + 1) {
    found.emplace_back(name);
  }
  return found;
}

DWORD Context::state_of(const std::string& reader) const {
  constexpr DWORD timeout = 1000;
  SCARD_READERSTATE state{.szReader = reader.c_str(), .dwCurrentState = SCARD_STATE_UNAWARE};
  const std::lock_guard lock(reader_states);
  const bool is_known = status_change(handle_, timeout, state) == SCARD_S_SUCCESS &&
                        (state.dwEventState & SCARD_STATE_UNKNOWN) == 0;
  return is_known ? state.dwEventState : SCARD_STATE_UNAWARE;
}

// It asks again and again, since the fault that status_change() works around can make a call that
// waits hang for good.
DWORD Context::await_state(const std::string& reader, const std::function<bool(DWORD)>& is_wanted,
                           Deadline deadline) const {
  using namespace std::chrono_literals;
  for (std::chrono::microseconds pause = 50us;; pause = std::min(pause * 3 / 2, 20'000us)) {
    const DWORD state = state_of(reader);
    if (state == SCARD_STATE_UNAWARE || is_wanted(state) || Clock::now() >= deadline) return state;
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace softcard
