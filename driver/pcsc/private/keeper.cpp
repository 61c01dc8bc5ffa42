#include "driver/pcsc/private/keeper.hpp"

#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <optional>

#include "driver/pcsc/private/descendants.hpp"
#include "driver/system/child.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "ifd-handler/wire/deadline.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

// A channel carries ints. To the keeper: `start`, or a signal to pass on. Back: the wait status.
constexpr int start = 0;

std::array<Descriptor, 2> make_channel() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    fail_with_errno("cannot start the command");
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

void send_number(const Descriptor& channel, int number) {
  ::send(channel.get(), &number, sizeof number, MSG_NOSIGNAL);
}

template <class Value>
std::optional<Value> receive(const Descriptor& source) {
  Value value{};
  if (::read(source.get(), &value, sizeof value) != sizeof value) return std::nullopt;
  return value;
}

/// Waits until one of the two is readable, and tells whether the first is.
bool first_is_ready(const Descriptor& first, const Descriptor& second) {
  std::array watched{pollfd{first.get(), POLLIN, 0}, pollfd{second.get(), POLLIN, 0}};
  poll_until(watched, Deadline::max());
  return watched[0].revents != 0;
}

pid_t fork_or_fail() {
  const pid_t child = ::fork();
  if (child < 0) fail_with_errno("cannot start the command");
  return child;
}

/// The command's wait status, or nothing if the other end of the channel went away first.
std::optional<int> supervise(pid_t command, const Descriptor& gate, const Descriptor& channel,
                             pid_t& pcscd) {
  sigset_t watched = passed_on_signals();
  sigaddset(&watched, SIGCHLD);
  const Descriptor signals(::signalfd(-1, &watched, SFD_CLOEXEC));
  while (true) {
    if (first_is_ready(channel, signals)) {
      const std::optional<int> request = receive<int>(channel);
      if (!request) return std::nullopt;
      if (*request == start) send_number(gate, start);
      if (*request != start) ::kill(command, *request);
    } else if (const auto signal = receive<signalfd_siginfo>(signals);
               signal && signal->ssi_signo != SIGCHLD) {
      ::kill(command, static_cast<int>(signal->ssi_signo));
    }
    int status = 0;
    for (pid_t ended = 0; (ended = ::waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == pcscd) pcscd = 0;
      if (ended == command) return status;
    }
  }
}

/// The keeper's life, up to the end of the command.
std::optional<int> keep(const PrivatePcscd& pcscd, Descriptor listener,
                        const std::vector<std::string>& command, const Descriptor& channel,
                        const BlockedSignals& blocked) {
  ::prctl(PR_SET_NAME, "pcscd-keeper");  // Out of the way of `pkill -9 softcard`.
  ::signal(SIGCHLD, SIG_DFL);
  adopt_orphans();

  pid_t pcscd_pid = pcscd.start(std::move(listener));

  // The command is forked before setsid(), to stay in the user's process group and keep the
  // terminal.
  auto [gate, far_side] = make_channel();
  const pid_t command_pid = fork_or_fail();
  if (command_pid == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    gate = {};
    blocked.restore();
    if (receive<int>(far_side)) become(command);
    ::_exit(EXIT_FAILURE);
  }
  ::setsid();
  const std::optional<int> status = supervise(command_pid, gate, channel, pcscd_pid);
  if (pcscd_pid != 0) {
    ::kill(pcscd_pid, SIGKILL);  // It has nothing to save.
    pcscd.folder().remove();     // The kernel takes a while to end its watches.
    ::waitpid(pcscd_pid, nullptr, 0);
  }
  return status;
}

}  // namespace

Keeper::Keeper(const PrivatePcscd& pcscd, const std::vector<std::string>& command,
               const std::function<void()>& last_of_all) {
  Descriptor listener = pcscd.listen();
  auto [near_side, far_side] = make_channel();
  const BlockedSignals blocked(all_signals());
  pid_ = fork_or_fail();
  if (pid_ > 0) {
    channel_ = std::move(near_side);
    return;
  }

  near_side = {};
  std::optional<int> status;
  try {
    status = keep(pcscd, std::move(listener), command, far_side, blocked);
  } catch (const std::exception& failure) {
    tell_user(failure.what());
  }
  end_descendants();
  pcscd.folder().remove();
  if (status) send_number(far_side, *status);
  ::shutdown(far_side.get(), SHUT_WR);
  while (receive<int>(far_side)) {
  }
  last_of_all();
  ::_exit(EXIT_SUCCESS);
}

Keeper::~Keeper() {
  channel_ = {};
  ::waitpid(pid_, nullptr, 0);
}

int Keeper::run_command() {
  // They stay blocked: one that comes after the command's end must not cut the clean-up short.
  const sigset_t watched = passed_on_signals();
  ::pthread_sigmask(SIG_BLOCK, &watched, nullptr);
  const Descriptor signals(::signalfd(-1, &watched, SFD_CLOEXEC));
  send_number(channel_, start);
  while (!first_is_ready(channel_, signals)) {
    const auto signal = receive<signalfd_siginfo>(signals);
    // The terminal sends Ctrl-C to the whole process group, so the command already has it.
    const bool from_terminal = signal && signal->ssi_code == SI_KERNEL &&
                               (signal->ssi_signo == SIGINT || signal->ssi_signo == SIGQUIT);
    if (signal && !from_terminal) send_number(channel_, static_cast<int>(signal->ssi_signo));
  }
  const std::optional<int> status = receive<int>(channel_);
  if (!status) throw Error("the process that ran the command and pcscd was killed");
  return *status;
}

}  // namespace softcard
