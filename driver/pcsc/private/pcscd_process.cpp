#include "driver/pcsc/private/pcscd_process.hpp"

#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

#include "driver/system/messages.hpp"
#include "ifd-handler/wire/deadline.hpp"

namespace softcard {
namespace {

/// To end the last watch on a folder, inotify keeps a process for up to 40 ms. While this one
/// lasts, pcscd's is not the last. It is dnotify's, whose end nobody waits for.
Descriptor idle_watch_on(const std::string& path) {
  Descriptor folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  ::fcntl(folder.get(), F_NOTIFY, DN_MODIFY | DN_MULTISHOT);
  ::fcntl(folder.get(), F_SETOWN, 0);  // Nobody is to get a signal.
  return folder;
}

}  // namespace

PcscdProcess::PcscdProcess(const PrivatePcscd& pcscd)
    : folder_(pcscd.folder()), idle_watch_(idle_watch_on(pcscd.reader().folder)) {
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, pcscd's id could pass to another process.
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail_with_errno("cannot start pcscd");
  const Descriptor watched(ends[0]);
  Descriptor closed_by_child(ends[1]);
  pid_ = pcscd.start(pcscd.listen());
  closed_by_child = {};
  poll_until({watched.get(), POLLIN, 0}, Deadline::max());
}

PcscdProcess::~PcscdProcess() {
  kill();
  reap();
}

void PcscdProcess::kill() const {
  if (pid_ == 0) return;
  ::kill(pid_, SIGKILL);  // It has nothing to save.
  folder_.remove();
}

void PcscdProcess::reap() {
  if (pid_ != 0) ::waitpid(std::exchange(pid_, 0), nullptr, 0);
}

void PcscdProcess::remove_folder_when_ended() const {
  const Descriptor process(static_cast<int>(::syscall(SYS_pidfd_open, pid_, 0)));
  if (process) poll_until({process.get(), POLLIN, 0}, Clock::now() + std::chrono::seconds(2));
  folder_.remove();
}

}  // namespace softcard
