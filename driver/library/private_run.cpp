#include "driver/library/private_run.hpp"

#include <dlfcn.h>
#include <spawn.h>
#include <sys/un.h>
#include <sys/wait.h>

#include <atomic>
#include <filesystem>

#include "driver/control/protocol.hpp"
#include "driver/system/stream.hpp"
#include "softcard/error.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): macOS has it in no header.

namespace softcard {
namespace {

namespace fs = std::filesystem;

constexpr std::array variables{"PCSCLITE_CSOCK_NAME", "SOFTCARD_READER", "SOFTCARD_CONTROL"};

std::atomic<bool> one_is_running = false;

/// A folder that goes when the process that made it ends.
struct LinkFolder {
  LinkFolder() {
    if (::mkdtemp(path.data()) == nullptr) throw Error("cannot make a folder in /tmp");
  }

  ~LinkFolder() {
    std::error_code ignored;
    if (::getpid() == owner) fs::remove_all(path, ignored);
  }

  std::string path = "/tmp/softcard-link-XXXXXX";
  pid_t owner = ::getpid();
};

const std::string& link_folder() {
  static const LinkFolder folder;
  return folder.path;
}

bool is_connected_to(int descriptor, const std::string& socket) {
  sockaddr_un peer{};
  socklen_t size = sizeof peer - 1;
  return ::getpeername(descriptor, reinterpret_cast<sockaddr*>(&peer), &size) == 0 &&
         peer.sun_family == AF_UNIX && socket == peer.sun_path;
}

/// Otherwise a test might silently use the system's cards.
void check_clients_reach(const std::string& socket) {
  void* library = ::dlopen("libpcsclite.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (library == nullptr) return;
  const auto establish = reinterpret_cast<long (*)(unsigned long, void*, void*, long*)>(
      ::dlsym(library, "SCardEstablishContext"));
  const auto release = reinterpret_cast<long (*)(long)>(::dlsym(library, "SCardReleaseContext"));
  bool reaches = false;
  if (long context = 0; establish(0, nullptr, nullptr, &context) == 0) {
    for (const auto& entry : fs::directory_iterator("/dev/fd"))
      reaches = reaches || is_connected_to(std::atoi(entry.path().filename().c_str()), socket);
    release(context);
  }
  ::dlclose(library);
  if (!reaches)
    throw Error(
        "this process has made a PC/SC call before its first softcard::Reader, and libpcsclite "
        "keeps to the pcscd that it called first; make the Reader earlier");
}

}  // namespace

// libpcsclite reads its socket's name once, so that name is a link which each pcscd takes over.
void direct_clients_to(const std::string& socket) {
  const std::string link = link_folder() + "/pcscd.comm";
  fs::remove(link);
  fs::create_symlink(socket, link);
  ::setenv(variables[0], link.c_str(), 1);
}

PrivateRun::PrivateRun(const std::string& program, const std::vector<std::string>& options) {
  if (one_is_running.exchange(true))
    throw UsageError("a process can have one softcard::Reader at a time");
  try {
    start(program, options);
    adopt_variables();
  } catch (...) {
    end();
    throw;
  }
}

void PrivateRun::start(const std::string& program, const std::vector<std::string>& options) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
    throw Error("cannot start " + program);
  lifeline_ = Descriptor(ends[0]);
  const Descriptor far_side(ends[1]);
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);

  std::string script = R"(printf '%s\n')";
  for (const char* variable : variables) script += std::string(" \"$") + variable + '"';
  script += R"(; read -r _ || rm -rf "$0")";  // Its input ends early if this process is killed.
  std::vector<const char*> arguments{program.c_str(), "run"};
  for (const std::string& option : options) arguments.push_back(option.c_str());
  arguments.insert(arguments.end(),
                   {"--", "/bin/sh", "-c", script.c_str(), link_folder().c_str(), nullptr});

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO})
    ::posix_spawn_file_actions_adddup2(&actions, far_side.get(), stream);
  const int error = ::posix_spawnp(&pid_, program.c_str(), &actions, nullptr,
                                   const_cast<char**>(arguments.data()), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error == 0) return;
  pid_ = 0;
  throw Error("cannot start " + program + ": " + std::generic_category().message(error));
}

void PrivateRun::adopt_variables() {
  control::Lines lines;
  for (const char* variable : variables) {
    std::optional<std::string> value;
    while (!(value = lines.take())) {
      if (!lines.read_from(lifeline_))
        throw Error("the reader did not start; softcard has said why on standard error");
    }
    const char* before = std::getenv(variable);
    variables_before_[variable] =
        before != nullptr ? std::optional<std::string>(before) : std::nullopt;
    if (!value->empty()) ::setenv(variable, value->c_str(), 1);
    if (variable == variables[0] && !value->empty()) {
      direct_clients_to(*value);
      check_clients_reach(*value);
    }
    control_socket_ = *value;
  }
}

void PrivateRun::end() {
  send_all(lifeline_, Bytes{'\n'});
  ::shutdown(lifeline_.get(), SHUT_RDWR);
  while (pid_ > 0 && ::waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
  for (const auto& [variable, before] : variables_before_) {
    before ? ::setenv(variable.c_str(), before->c_str(), 1) : ::unsetenv(variable.c_str());
  }
  one_is_running = false;
}

}  // namespace softcard
