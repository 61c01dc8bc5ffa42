#include "driver/pcsc/context.hpp"

#include <future>
#include <thread>

#include "driver/system/signals.hpp"
#include "softcard/error.hpp"

namespace softcard {

void check_pcsc(LONG result, const std::string& what) {
  if (result == SCARD_S_SUCCESS) return;
  std::string reason = pcsc_stringify_error(result);
  if (reason.ends_with('.')) reason.pop_back();
  constexpr std::uint32_t security_violation = 0x8010006A;
  if (static_cast<std::uint32_t>(result) == security_violation)
    throw NotAllowed(what + ": " + reason);
  throw Error(what + ": " + reason);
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
  std::string names(1 << 16, '\0');
  auto size = static_cast<DWORD>(names.size());
  const LONG result = SCardListReaders(handle_, nullptr, names.data(), &size);
  if (result != static_cast<LONG>(SCARD_E_NO_READERS_AVAILABLE))
    check_pcsc(result, "cannot list the readers");
  std::vector<std::string> found;
  for (const char* name = names.c_str(); *name != '\0'; name += found.back().size() + 1) {
    found.emplace_back(name);
  }
  return found;
}

}  // namespace softcard
