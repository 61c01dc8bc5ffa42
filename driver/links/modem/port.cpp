#include "driver/links/modem/port.hpp"

#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <termios.h>

#include <array>
#include <filesystem>

#include "card-core/text/values.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/peers.hpp"
#include "driver/system/platform.hpp"
#include "driver/system/run_folder.hpp"
#include "driver/system/stream.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "softcard/error.hpp"

namespace softcard::modem {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> read_some(const Descriptor& line) {
  std::string text(4096, '\0');
  const ssize_t count = ::read(line.get(), text.data(), text.size());
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return "";
  if (count <= 0) return std::nullopt;
  text.resize(count);
  return text;
}

/// Gives how much of the text is done with, after a write with this result.
std::size_t count_taken(ssize_t result, std::string_view text) {
  if (result >= 0) return result;
  return errno == EAGAIN || errno == EINTR ? 0 : text.size();
}

Descriptor copy_of(const Descriptor& line) {
  return Descriptor(::fcntl(line.get(), F_DUPFD_CLOEXEC, 0));
}

/// A raw terminal neither echoes nor edits what passes through it.
bool make_raw(const Descriptor& terminal) {
  termios mode{};
  if (::tcgetattr(terminal.get(), &mode) != 0) return false;
  ::cfmakeraw(&mode);
  ::tcsetattr(terminal.get(), TCSANOW, &mode);
  return true;
}

bool echoes(const Descriptor& terminal) {
  termios mode{};
  return ::tcgetattr(terminal.get(), &mode) == 0 && (mode.c_lflag & ECHO) != 0;
}

class PseudoTerminal final : public Port {
 public:
  explicit PseudoTerminal(const std::optional<std::string>& link)
      : link_(link ? fs::absolute(*link) : folder_.emplace().path() / "modem") {
    make_terminal();
    if (is_leftover()) ::unlink(link_.c_str());
    make_link();
  }

  ~PseudoTerminal() override {
    if (target() == device_) ::unlink(link_.c_str());
  }

  std::string address() const override { return link_; }
  pollfd event() const override { return readable(master_); }
  Descriptor duplicate() const override { return copy_of(master_); }
  bool has_hung_up() const override { return poll_until(closed_by_peer(master_), Clock::now()); }

  // Soon after a client has closed its end, macOS discards what it has written.
  std::size_t read_ahead() const override { return 64 << 10; }

  std::optional<std::string> read() override {
    std::optional<std::string> text = read_some(master_);
    if (!text && !open_own_end()) {
      // The client has made it exclusive after its first words, and nobody can open it again.
      if (target() == device_) ::unlink(link_.c_str());
      make_terminal();
      make_link();
    }
    if (text && !text->empty() && own_end_) {
      // A serial port stops being exclusive when its client closes it. This one would not.
      ::ioctl(own_end_.get(), TIOCNXCL);
      own_end_ = {};
    }
    return text;
  }

  std::size_t write(std::string_view text) override {
    if (has_hung_up()) return text.size();
    // macOS turns echo on when a client reopens the port, and answers would come back as commands.
    if (echoes(master_)) make_raw(master_);
    return count_taken(::write(master_.get(), text.data(), text.size()), text);
  }

 private:
  void make_terminal() {
    master_ = Descriptor(::posix_openpt(O_RDWR | O_NOCTTY));
    if (!master_ || ::grantpt(master_.get()) != 0 || ::unlockpt(master_.get()) != 0)
      fail_with_errno("cannot make a pseudo-terminal");
    ::fcntl(master_.get(), F_SETFD, FD_CLOEXEC);
    ::fcntl(master_.get(), F_SETFL, O_NONBLOCK);
    device_ = ::ptsname(master_.get());
    ::chmod(device_.c_str(), S_IRUSR | S_IWUSR);
    if (!open_own_end()) fail_with_errno("cannot open " + device_);
  }

  void make_link() const {
    if (::symlink(device_.c_str(), link_.c_str()) != 0)
      fail_with_errno("cannot link " + link_.string() + " to the modem");
  }

  std::string target() const {
    std::error_code ignored;
    return fs::read_symlink(link_, ignored);
  }

  /// Tells whether the link is that of a killed modem, whose terminal has gone, or has been made
  /// anew since.
  bool is_leftover() const {
    const std::string old = target();
    if (!old.starts_with("/dev/pts/") && !old.starts_with("/dev/ttys")) return false;
    const auto made = platform::time_of_change(old);
    return old == device_ || !made || made > platform::time_of_change(link_);
  }

  /// Without anybody at the other end, poll() would never wait. We leave it once a client speaks,
  /// and so see when that client has gone.
  bool open_own_end() {
    own_end_ = Descriptor(::open(device_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    if (!own_end_ || !make_raw(own_end_)) return false;
    ::tcflush(own_end_.get(), TCIFLUSH);
    return true;
  }

  std::optional<RunFolder> folder_;
  fs::path link_;
  Descriptor master_;
  std::string device_;
  Descriptor own_end_;
};

class SocketPort final : public Port {
 public:
  enum class OpenTo { owner, anybody };

  SocketPort(std::string address, Descriptor listener, OpenTo open_to)
      : address_(std::move(address)), listener_(std::move(listener)), open_to_(open_to) {}

  std::string address() const override { return address_; }
  pollfd event() const override { return readable(client_ ? client_ : listener_); }
  Descriptor duplicate() const override { return copy_of(client_); }

  // Asked about input, macOS would also tell of a client that has only stopped sending.
  bool has_hung_up() const override {
    std::array watched{writable(client_)};
    poll_until(watched, Clock::now());
    return (watched[0].revents & (POLLHUP | POLLERR)) != 0;
  }

  std::optional<std::string> read() override {
    if (!client_) {
      client_ = accept_from(listener_, SocketMode::non_blocking);
      if (client_ && open_to_ == OpenTo::owner && !is_owner(client_.get())) client_ = {};
      return "";
    }
    std::optional<std::string> text = read_some(client_);
    if (!text) {
      ::shutdown(client_.get(), SHUT_RDWR);  // This also ends a wait on its duplicate.
      client_ = {};
    }
    return text;
  }

  std::size_t write(std::string_view text) override {
    if (!client_) return text.size();
    return count_taken(::send(client_.get(), text.data(), text.size(), MSG_NOSIGNAL), text);
  }

 private:
  std::string address_;
  Descriptor listener_;
  Descriptor client_;
  OpenTo open_to_;
};

/// ModemManager takes the whole of "abstract:NAME" as the name.
Descriptor listen_in_abstract_space(const std::string& name) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  if (name.size() >= sizeof address.sun_path)
    throw UsageError("the name of an abstract socket has at most 98 bytes");
  name.copy(&address.sun_path[1], name.size());
  Descriptor socket(platform::new_socket(AF_UNIX));
  set_mode(socket, SocketMode::non_blocking);
  const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + name.size());
  if (::bind(socket.get(), reinterpret_cast<sockaddr*>(&address), size) != 0 ||
      ::listen(socket.get(), SOMAXCONN) != 0)
    fail_with_errno("cannot listen on " + name);
  return socket;
}

}  // namespace

std::unique_ptr<Port> Port::open(const std::optional<std::string>& given) {
  const std::string address = given.value_or("");
  if (address.starts_with("abstract:"))
    return std::make_unique<SocketPort>(address, listen_in_abstract_space(address),
                                        SocketPort::OpenTo::owner);
  constexpr std::string_view tcp = "tcp:";
  if (!address.starts_with(tcp)) return std::make_unique<PseudoTerminal>(given);
  try {
    const auto port =
        static_cast<std::uint16_t>(parse_number(address.substr(tcp.size()), 1, UINT16_MAX));
    Descriptor listener = listen_on({loopback, port}, SocketMode::non_blocking);
    return std::make_unique<SocketPort>(address, std::move(listener), SocketPort::OpenTo::anybody);
  } catch (const UsageError& failure) {
    throw UsageError(std::string("--modem: the port after tcp: ") + failure.what());
  }
}

}  // namespace softcard::modem
