#include "driver/pcsc/context.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <memory>
#include <mutex>
#include <thread>

#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/connections.hpp"
#include "driver/system/signals.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/error.hpp"

namespace softcard {

namespace {

// pcsc-lite 1.9 reads the readers' states into one table for all contexts, without a lock.
std::mutex reader_states_mutex;

/// Tells whether SCardGetStatusChange may have taken an event for a part of its answer.
bool may_be_garbled(LONG result, const SCARD_READERSTATE& reader) {
  if (result == SCARD_S_SUCCESS) return (reader.dwEventState & SCARD_STATE_UNKNOWN) != 0;
  return result == static_cast<LONG>(SCARD_E_UNKNOWN_READER) ||
         result == static_cast<LONG>(SCARD_E_INSUFFICIENT_BUFFER) ||
         result == static_cast<LONG>(SCARD_E_UNSUPPORTED_FEATURE);
}

/// Until pcsc-lite 2.5 knows how large the table of readers is, it does not notice a garbled size.
/// It then leaves an answer unread, and the next call hangs for good. Listing the readers tells it.
void learn_size_of_table(SCARDCONTEXT context) {
  DWORD size = 0;
  SCardListReaders(context, nullptr, nullptr, &size);
}

/// pcscd hangs up on a client past its limit. The system's does the same for polkit, which a
/// private one does not ask.
bool private_pcscd_is_full(LONG result) {
  const char* socket = std::getenv("PCSCLITE_CSOCK_NAME");
  const bool has_answered = result == static_cast<LONG>(SCARD_E_SERVICE_STOPPED);
  if (socket == nullptr || !reader_is_overridden() || has_answered) return false;
  std::error_code error;
  const Descriptor probe = connect_to({socket}, error);
  const bool hangs_up =
      probe && poll_until(readable(probe), Clock::now() + std::chrono::seconds(1));
  const bool lives_on = hangs_up && connect_to({socket}, error);
  return lives_on;
}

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
  static std::once_flag has_listed;
  std::call_once(has_listed, learn_size_of_table, context);
  for (int tries_left = 20;; --tries_left) {
    const LONG result = SCardGetStatusChange(context, timeout, &reader, 1);
    if (!may_be_garbled(result, reader) || tries_left == 0) return result;
  }
}

// The call has no time limit of its own, and never returns if pcscd takes the connection but hangs.
Context::Context() {
  std::packaged_task<SCARDCONTEXT()> call([] {
    SCARDCONTEXT handle = 0;
    const LONG result = SCardEstablishContext(SCARD_SCOPE_SYSTEM, nullptr, nullptr, &handle);
    if (result != SCARD_S_SUCCESS && private_pcscd_is_full(result))
      throw ServiceIsStuck(fmt::format(
          "cannot reach pcscd: it has its limit of {} clients; some program does not release its "
          "PC/SC contexts",
          private_client_limit));
    check_pcsc(result, "cannot reach pcscd");
    return handle;
  });
  std::future<SCARDCONTEXT> handle = call.get_future();
  const BlockedSignals left_to_the_main_thread(all_signals());
  std::thread caller(std::move(call));
  left_to_the_main_thread.restore();
  if (handle.wait_for(std::chrono::seconds(10)) == std::future_status::timeout) {
    caller.detach();
    throw ServiceIsStuck(
        "cannot reach pcscd: it has not answered for 10 seconds, and may be stopped");
  }
  caller.join();
  handle_ = handle.get();
}

std::vector<std::string> Context::readers() const {
  DWORD size = 1 << 16;
  // The buffer is not cleared, since that would take longer than the call.
  const std::unique_ptr<char[]> names(new char[size]);
  const std::lock_guard lock(reader_states_mutex);
  const LONG result = SCardListReaders(handle_, nullptr, names.get(), &size);
  if (result == static_cast<LONG>(SCARD_E_NO_READERS_AVAILABLE)) return {};
  check_pcsc(result, "cannot list the readers");
  std::vector<std::string> found;
  const char* name = names.get();
  while (name < names.get() + size && *name != '\0') {
    found.emplace_back(name);
    name += found.back().size() + 1;
  }
  return found;
}

DWORD Context::state_of(const std::string& reader) const {
  constexpr DWORD timeout = 1000;
  SCARD_READERSTATE state{.szReader = reader.c_str(), .dwCurrentState = SCARD_STATE_UNAWARE};
  const std::lock_guard lock(reader_states_mutex);
  const bool is_known = status_change(handle_, timeout, state) == SCARD_S_SUCCESS &&
                        (state.dwEventState & SCARD_STATE_UNKNOWN) == 0;
  return is_known ? state.dwEventState : SCARD_STATE_UNAWARE;
}

// This polls, since the fault that status_change() works around can make a call that
// waits hang for good.
DWORD Context::await_state(const std::string& reader, const std::function<bool(DWORD)>& is_wanted,
                           Deadline deadline) const {
  using namespace std::chrono_literals;
  std::chrono::microseconds pause = 50us;
  while (true) {
    const DWORD state = state_of(reader);
    if (state == SCARD_STATE_UNAWARE || is_wanted(state) || Clock::now() >= deadline) return state;
    std::this_thread::sleep_for(pause);
    pause = std::min(pause * 3 / 2, 20'000us);
  }
}

}  // namespace softcard
