#include "tests/support/shell.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#ifndef __APPLE__
#include <sys/prctl.h>
#endif

#include "ifd-handler/wire/deadline.hpp"
#include "tests/support/mac.hpp"

namespace softcard::test {
namespace {

#ifdef __APPLE__

constexpr const char* use_utf8 = "unset LC_ALL; export LANG=C LC_CTYPE=UTF-8";

bool open_pipe(std::array<int, 2>& ends) {
  if (::pipe(ends.data()) != 0) return false;
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  return true;
}

void end_with_parent() {}

#else

constexpr const char* use_utf8 = "export LC_ALL=C.UTF-8";

bool open_pipe(std::array<int, 2>& ends) {
  return ::pipe2(ends.data(), O_CLOEXEC) == 0;
}

void end_with_parent() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
}

#endif

std::array<Descriptor, 2> make_pipe() {
  std::array<int, 2> ends{};
  if (!open_pipe(ends)) throw std::runtime_error("cannot make a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

/// On Linux, the folder `mac` has the program with a Mac's reader service.
std::string program_folders() {
  const std::string usual = build_dir;
  return runs_as_on_mac() ? usual + "/mac:" + usual : usual;
}

void drain(Descriptor& source, std::string& text) {
  std::array<char, 4096> piece{};
  const ssize_t count = ::read(source.get(), piece.data(), piece.size());
  if (count > 0) text.append(piece.data(), count);
  if (count <= 0) source = {};
}

}  // namespace

Process::Process(const std::string& script, const fs::path& folder) {
  check_mac_can_run(script);
  auto in = make_pipe();
  auto out = make_pipe();
  auto err = make_pipe();
  const std::string whole =
      fmt::format("PATH='{}':$PATH:/usr/sbin:/sbin; {}\n{}", program_folders(), use_utf8, script);
  pid_ = ::fork();
  if (pid_ == 0) {
    ::setpgid(0, 0);
    end_with_parent();
    for (const int signal : {SIGINT, SIGQUIT, SIGHUP, SIGPIPE}) ::signal(signal, SIG_DFL);
    ::dup2(in[0].get(), STDIN_FILENO);
    ::dup2(out[1].get(), STDOUT_FILENO);
    ::dup2(err[1].get(), STDERR_FILENO);
    if (::chdir(folder.c_str()) == 0) ::execlp("bash", "bash", "-c", whole.c_str(), nullptr);
    ::_exit(127);
  }
  ::setpgid(pid_, pid_);
  in_ = std::move(in[1]);
  out_ = std::move(out[0]);
  err_ = std::move(err[0]);
}

Process::~Process() {
  if (pid_ <= 0) return;
  ::kill(-pid_, SIGKILL);
  ::waitpid(pid_, nullptr, 0);
}

void Process::signal(int number) const {
  ::kill(pid_, number);
}

void Process::write(const std::string& text) const {
  ASSERT_EQ(::write(in_.get(), text.data(), text.size()), std::ssize(text));
}

std::string Process::read_line() {
  while (outcome_.out.find('\n') == std::string::npos) {
    if (!read_more()) throw std::runtime_error("the output ended early: " + outcome_.err);
  }
  std::string line = outcome_.out.substr(0, outcome_.out.find('\n'));
  outcome_.out.erase(0, line.size() + 1);
  return line;
}

void Process::await_error_text(const std::string& text) {
  while (outcome_.err.find(text) == std::string::npos) {
    if (!read_more()) throw std::runtime_error("it never said '" + text + "': " + outcome_.err);
  }
}

Outcome Process::finish() {
  in_ = {};
  while (read_more()) {
  }
  int status = 0;
  ::waitpid(std::exchange(pid_, 0), &status, 0);
  outcome_.code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  return outcome_;
}

bool Process::read_more() {
  if (!out_ && !err_) return false;
  std::array watched{pollfd{out_.get(), POLLIN, 0}, pollfd{err_.get(), POLLIN, 0}};
  // On a busy machine, a compiler may say nothing for minutes.
  if (!poll_until(watched, Clock::now() + std::chrono::minutes(5))) {
    throw std::runtime_error("silent for five minutes after: " + outcome_.out + outcome_.err);
  }
  if (watched[0].revents != 0) drain(out_, outcome_.out);
  if (watched[1].revents != 0) drain(err_, outcome_.err);
  return true;
}

std::string ShellTest::ok(const std::string& script) const {
  const Outcome outcome = sh("set -eo pipefail\n" + script);
  EXPECT_EQ(outcome.code, 0) << script << '\n' << outcome.out << outcome.err;
  return outcome.out;
}

std::string ShellTest::fails(int code, const std::string& script) const {
  const Outcome outcome = sh(script);
  EXPECT_EQ(outcome.code, code) << script << '\n' << outcome.out << outcome.err;
  return outcome.err;
}

std::string ShellTest::isolated(const std::string& script) {
  const fs::path file = folder / ("isolated-" + std::to_string(++scripts_) + ".sh");
  write_file(file, R"(set -eo pipefail
    mount -t tmpfs -o mode=755 tmpfs /run
    ip link set lo up
    # There is no polkit to ask in here, and a pcscd that cannot ask admits nobody.
    pcscd() { command pcscd $(command pcscd --help | grep -o -e --disable-polkit || true); }
    )" + script);
  // With a process namespace too, nothing that the script starts can outlive it.
  return std::string("unshare ") + (::geteuid() == 0 ? "" : "--map-root-user ") +
         "--mount --net --pid --fork --kill-child --mount-proc bash " + file.string();
}

std::string ShellTest::in_overlay(const std::string& script) {
  // If root were the first to install, the manifest would be root's, and stop the other tests.
  const fs::path manifest = build_dir / "install_manifest.txt";
  if (!fs::exists(manifest)) write_file(manifest, "");
  return fmt::format(
      "{0}unshare --mount --net --pid --fork --kill-child '{1}/tests/packaging/in_overlay.sh' "
      "'{1}' '{2}' {3}",
      ::geteuid() == 0 ? "" : "sudo ", source_dir.string(), build_dir.string(), script);
}

}  // namespace softcard::test
