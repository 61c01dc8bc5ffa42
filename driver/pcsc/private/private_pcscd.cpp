#include "driver/pcsc/private/private_pcscd.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <array>
#include <fstream>
#include <sstream>

#include "driver/pcsc/cable.hpp"
#include "driver/pcsc/connections.hpp"
#include "driver/pcsc/private/program_file.hpp"
#include "driver/pcsc/private/shim.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/signals.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/error.hpp"

namespace softcard {
namespace {

namespace fs = std::filesystem;

constexpr const char* configuration_name = "reader.conf";
constexpr const char* handler_name = "handler.so";
constexpr const char* shim_name = "shim.so";
constexpr const char* drivers_name = "drivers";
constexpr const char* log_name = "pcscd.log";

/// pcscd 2 would admit only local logins. The folder's mode already keeps other users out.
constexpr const char* without_polkit = "--disable-polkit";

void write_text(const fs::path& path, const std::string& text) {
  std::ofstream file(path);
  file << text;
  if (!file.flush()) fail_with_errno("cannot write in " + path.parent_path().string());
}

/// Raises the child's limit of descriptors, since each client takes up to two.
void allow_many_clients() {
  rlimit files{};
  if (::getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  const rlim_t needed = 2 * private_client_limit + 200;
  files.rlim_cur = std::max(files.rlim_cur, std::min(files.rlim_max, needed));
  ::setrlimit(RLIMIT_NOFILE, &files);
}

/// Leaves the child no descriptors but its log and its socket.
bool arrange_descriptors(int listener, const char* log) {
  const int kept = ::fcntl(listener, F_DUPFD, activation_descriptor + 1);
  const bool arranged =
      ::dup2(::open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
      ::dup2(::open(log, O_WRONLY | O_CREAT | O_APPEND, 0600), STDOUT_FILENO) >= 0 &&
      ::dup2(STDOUT_FILENO, STDERR_FILENO) >= 0 && ::dup2(kept, activation_descriptor) >= 0;
  // This grows the kernel's table now. Once there are threads, that takes 10 ms or more.
  constexpr int high_descriptor = 128;
  ::dup2(kept, high_descriptor);
  ::closefrom(activation_descriptor + 1);
  return arranged;
}

}  // namespace

PrivatePcscd::PrivatePcscd(Parts parts, ReaderConfig reader, std::string name,
                           Attachment attachment)
    : parts_(std::move(parts)), reader_(std::move(reader)), name_(std::move(name)) {
  const fs::perms set_id = fs::perms::set_uid | fs::perms::set_gid;
  if ((fs::status(parts_.pcscd).permissions() & set_id) != fs::perms::none) {
    throw Error(parts_.pcscd.string() +
                " is set-uid or set-gid, so it cannot be kept apart from the system's pcscd");
  }
  const ProgramFile program(parts_.pcscd);
  has_polkit_ = program.knows_option(without_polkit);
  is_on_usb_ = attachment == Attachment::usb_if_possible && program.takes_the_shims_usb();

  const fs::path& here = folder_.path();
  if (!reader_.is_tcp()) {
    reader_.folder = here / "slots";
    fs::create_directory(reader_.folder);
  }
  // Neither LIBPATH nor LD_PRELOAD can name a path with a space in it.
  fs::create_symlink(parts_.handler, here / handler_name);
  fs::create_symlink(parts_.shim, here / shim_name);
  // softcard's own commands read the name here, also if pcscd does not.
  write_text(here / configuration_name,
             fmt::format("FRIENDLYNAME \"{}\"\nDEVICENAME {}\nLIBPATH {}\n", name_,
                         reader_.device_name(), (here / handler_name).string()));
  if (is_on_usb_) write_usb_driver();
}

void PrivatePcscd::write_usb_driver() const {
  const auto entry = [](std::string_view key, std::string_view value) {
    return fmt::format("<key>{}</key>\n<string>{}</string>\n", key, value);
  };
  const std::string mark(variable_mark);
  const fs::path description = (folder_.path() / drivers_name).concat(bundle_description);
  fs::create_directories(description.parent_path());
  write_text(description, entry("CFBundleExecutable", mark + handler_variable) +
                              entry("ifdFriendlyName", mark + reader_name_variable) +
                              entry("ifdVendorID", usb_id) + entry("ifdProductID", usb_id));
  write_text(cable_file_of(reader_), "");
}

std::vector<std::string> PrivatePcscd::variables() const {
  const fs::path& here = folder_.path();
  std::vector<std::string> all{"LISTEN_FDS=1", "MALLOC_ARENA_MAX=2"};
  const auto add = [&](const std::string& name, const std::string& value) {
    all.push_back(name + '=' + value);
  };
  add("LD_PRELOAD", here / shim_name);
  add(shim_folder_variable, here / "ipc");
  add(connections_socket_variable, connections_socket_beside(client_socket()));
  if (!is_on_usb_) return all;
  add(drivers_folder_variable, here / drivers_name);
  add(usb_socket_variable, cable_socket_of(reader_));
  add(reader_name_variable, name_);
  add(handler_variable, here / handler_name);
  add(device_name_variable, reader_.device_name());
  return all;
}

std::string PrivatePcscd::client_socket() const {
  return folder_.path() / "pcscd.comm";
}

Descriptor PrivatePcscd::listen() const {
  ::unlink(client_socket().c_str());
  return listen_on({client_socket()});
}

pid_t PrivatePcscd::start(Descriptor listener) const {
  const fs::path& here = folder_.path();
  const std::string configuration = is_on_usb_ ? fs::path("/dev/null") : here / configuration_name;
  const std::string log = here / log_name;
  const std::string most_clients = std::to_string(private_client_limit);
  const std::array<const char*, 8> arguments{"pcscd",
                                             "--foreground",
                                             "--max-thread",
                                             most_clients.c_str(),
                                             "--config",
                                             configuration.c_str(),
                                             has_polkit_ ? without_polkit : nullptr,
                                             nullptr};
  const std::vector<std::string> settings = variables();
  std::array<char, 32> own_pid{};
  std::vector<const char*> environment{own_pid.data()};
  for (const std::string& setting : settings) environment.push_back(setting.c_str());
  environment.push_back(nullptr);

  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child < 0) fail_with_errno("cannot start pcscd");
  if (child > 0) return child;

  std::snprintf(own_pid.data(), own_pid.size(), "LISTEN_PID=%d", ::getpid());
  const sigset_t no_signals = signal_set({});
  ::setsid();  // Ctrl-C must not reach pcscd.
  ::sigprocmask(SIG_SETMASK, &no_signals, nullptr);
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  allow_many_clients();
  if (::getppid() == parent && arrange_descriptors(listener.get(), log.c_str())) {
    ::execve(parts_.pcscd.c_str(), const_cast<char**>(arguments.data()),
             const_cast<char**>(environment.data()));
    std::perror(parts_.pcscd.c_str());
  }
  ::_exit(EXIT_FAILURE);
}

std::string PrivatePcscd::log() const {
  std::ostringstream text;
  text << std::ifstream(folder_.path() / log_name).rdbuf();
  return text.str();
}

}  // namespace softcard
