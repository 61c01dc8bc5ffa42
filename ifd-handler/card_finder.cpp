#include "ifd-handler/card_finder.hpp"

#include <array>
#include <utility>

#include "ifd-handler/log.hpp"
#include "ifd-handler/wire/sockets.hpp"

namespace softcard::ifd {
namespace {

using namespace std::chrono_literals;

/// This keeps a process that fails at once, every time, from keeping pcscd busy.
constexpr auto reconnect_pause = 1s;
/// A new socket refuses connections between its bind() and its listen().
constexpr auto listen_pause = 50ms;
/// Without a watch on the folder, only trying tells that a socket has appeared.
constexpr auto unwatched_pause = 400ms;

}  // namespace

CardFinder::CardFinder(const ReaderConfig& config, unsigned slot)
    : address_(config.address(slot)),
      command_timeout_(config.timeout),
      watch_(config.folder, ReaderConfig::socket_name(slot)) {}

std::unique_ptr<CardLink> CardFinder::find(std::chrono::milliseconds greeting_timeout) {
  try {
    Deadline greeting_deadline = Clock::now();
    const bool socket_is_new = watch_.changed();
    if (socket_is_new || (!candidate_ && Clock::now() >= next_attempt_)) {
      connect(socket_is_new);
      greeting_deadline += greeting_timeout;
    }
    while (candidate_ && poll_until(candidate_->readable(), greeting_deadline)) {
      if (candidate_->greeted()) return std::move(candidate_);
    }
  } catch (const LinkFailure& failure) {
    log_error(address_.text(), failure.what());
    candidate_.reset();
  }
  return nullptr;
}

void CardFinder::wait(pollfd interruption, Deadline deadline) const {
  constexpr pollfd ignored{.fd = -1};
  const pollfd greeting = candidate_ ? candidate_->readable() : ignored;
  std::array watched{interruption, watch_.folder_has_events(), watch_.socket_has_changed(),
                     greeting};
  poll_until(watched, candidate_ ? deadline : std::min(deadline, next_attempt_));
}

void CardFinder::connect(bool socket_is_new) {
  candidate_.reset();
  std::error_code error;
  // macOS, whose slots are on TCP, ignores MSG_DONTWAIT in send(). On Linux, a socket that may
  // block makes an APDU quicker.
  const SocketMode mode = address_.is_tcp() ? SocketMode::non_blocking : SocketMode::blocking;
  Descriptor socket = connect_to(address_, error, mode);
  const bool refused = error == std::errc::connection_refused;
  const bool nobody_listens = refused || error == std::errc::no_such_file_or_directory;
  // A sandbox may forbid the connection. The log says so once, and not at every attempt.
  const bool is_new_error = std::exchange(last_error_, error) != error;
  if (error && !nobody_listens && is_new_error)
    log_error(address_.text(), "cannot connect: " + error.message());
  if (!nobody_listens) {
    next_attempt_ = Clock::now() + reconnect_pause;
  } else if (refused && socket_is_new) {
    next_attempt_ = Clock::now() + listen_pause;
  } else {
    next_attempt_ = watch_.active() ? Deadline::max() : Clock::now() + unwatched_pause;
  }
  if (socket) candidate_ = std::make_unique<CardLink>(std::move(socket), command_timeout_);
}

}  // namespace softcard::ifd
