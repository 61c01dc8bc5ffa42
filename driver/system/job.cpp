#include "driver/system/job.hpp"

#include <spawn.h>
#include <sys/wait.h>

#include "driver/system/child.hpp"
#include "driver/system/signals.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/platform.hpp"

namespace softcard {
namespace {

constexpr std::size_t kept_output = 16 << 10;
constexpr std::chrono::minutes time_for_a_job{1};
constexpr std::chrono::milliseconds time_between_looks{10};

/// The shell gets a process group of its own. Gives 0 if it cannot be started.
pid_t spawn_shell(std::string command, const Descriptor& output) {
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  const sigset_t none = signal_set({});
  const sigset_t broken_pipe = signal_set({SIGPIPE});
  ::posix_spawnattr_setsigmask(&attributes, &none);
  ::posix_spawnattr_setsigdefault(&attributes, &broken_pipe);
  ::posix_spawnattr_setflags(
      &attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  posix_spawn_file_actions_t streams;
  ::posix_spawn_file_actions_init(&streams);
  ::posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    ::posix_spawn_file_actions_adddup2(&streams, output.get(), stream);
  std::string shell = "/bin/sh";
  std::string option = "-c";
  const std::array<char*, 4> arguments{shell.data(), option.data(), command.data(), nullptr};
  pid_t child = 0;
  const int error =
      ::posix_spawn(&child, shell.c_str(), &streams, &attributes, arguments.data(), environ);
  ::posix_spawn_file_actions_destroy(&streams);
  ::posix_spawnattr_destroy(&attributes);
  return error == 0 ? child : 0;
}

/// Gives false at the end of the output.
bool read_output(const Descriptor& output, std::string& kept) {
  std::array<char, 4096> piece{};
  const ssize_t count = ::read(output.get(), piece.data(), piece.size());
  if (count > 0 && kept.size() < kept_output) kept.append(piece.data(), count);
  return count > 0;
}

Job::Result run_job(const std::string& command, const Interruption& stop) {
  std::array<int, 2> ends{-1, -1};
  if (::pipe(ends.data()) != 0) return {.output = "cannot make a pipe for the command"};
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  const Descriptor output(ends[0]);
  const pid_t child = spawn_shell(command, Descriptor(ends[1]));
  if (child == 0) return {.output = "cannot start the command"};

  Job::Result result;
  const Deadline deadline = Clock::now() + time_for_a_job;
  bool is_open = true;
  while (Clock::now() < deadline && !stop.raised()) {
    // What it leaves running may keep the output open, so its own end is looked for in between.
    siginfo_t ended{};
    ::waitid(P_PID, child, &ended, WEXITED | WNOWAIT | WNOHANG);
    const bool has_ended = ended.si_pid != 0;
    const Deadline next_look = has_ended ? Clock::now() : Clock::now() + time_between_looks;
    if (is_open && poll_until(readable(output), next_look)) {
      is_open = read_output(output, result.output);
    } else if (has_ended) {
      result.has_succeeded = ended.si_code == CLD_EXITED && ended.si_status == 0;
      break;
    } else {
      poll_until(stop.readable(), next_look);
    }
  }
  if (!result.has_succeeded && Clock::now() >= deadline)
    result.output += "\nIt has not ended within a minute.";
  ::kill(-child, SIGKILL);
  ::waitpid(child, nullptr, 0);
  return result;
}

}  // namespace

Job::Job(std::string command, std::function<void()> on_end)
    : thread_([this, command = std::move(command),
               on_end = std::move(on_end)](const Interruption& stop) {
        result_ = run_job(command, stop);
        is_done_ = true;
        if (!stop.raised()) on_end();
      }) {}

}  // namespace softcard
