#include "driver/control/server.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include "driver/control/request.hpp"
#include "driver/control/verbs.hpp"
#include "driver/system/peers.hpp"

namespace softcard::control {
namespace {

constexpr std::chrono::seconds patience{10};

class Connection final : public Caller {
 public:
  Connection(const Descriptor& socket, const Interruption& stop) : socket_(socket), stop_(stop) {}

  // No time limit, since a person may be paging through a trace.
  bool tell(const std::string& line) override {
    return send_until(socket_, bytes_of(line), Deadline::max(), &stop_);
  }

  void await_hang_up() override {
    poll_until({socket_.get(), POLLHUP, 0}, Clock::now() + std::chrono::seconds(5));
  }

  bool waits_until(Deadline deadline) override {
    std::array watched{stop_.readable(), pollfd{socket_.get(), POLLHUP, 0}};
    return !poll_until(watched, deadline);
  }

 private:
  const Descriptor& socket_;
  const Interruption& stop_;
};

bool is_byte_request(char first) {
  return first == status_request || first == eject_request || first == socket_request;
}

}  // namespace

std::unique_ptr<Background> Server::attend(Descriptor listener, Rack::BayPointer bay) {
  const auto door = std::make_shared<Descriptor>(std::move(listener));
  return std::make_unique<Background>([this, callers = callers_, door,
                                       bay = std::move(bay)](const Interruption& stop) {
    while (stop.lets_happen(readable(*door))) {
      const auto socket = std::make_shared<Descriptor>(accept_from(*door));
      if (!*socket || callers->start([this, socket, bay](const Interruption& end) {
            serve(*socket, bay, end);
          }))
        continue;
      send_until(
          *socket,
          bytes_of(refusal(Error("the card's process is ending, or has its limit of 200 callers"))),
          Clock::now());
    }
  });
}

void Server::listen_at(const std::string& path) {
  const std::lock_guard lock(mutex_);
  Descriptor listener = listen_on({path});
  ::chmod(path.c_str(), S_IRUSR | S_IWUSR);
  attendant_ = attend(std::move(listener), nullptr);
  path_ = path;
}

void Server::serve(const Descriptor& socket, const Rack::BayPointer& bay,
                   const Interruption& stop) {
  Connection caller(socket, stop);
  const bool over_tcp = bay && rack_.reader().is_tcp();
  const auto refuse = [&](const Error& cause) { caller.tell(refusal(cause)); };
  if (!over_tcp && !is_owner(socket.get()))
    return refuse(Error("only the card's user and root may control it"));

  Lines lines;
  const Deadline deadline = Clock::now() + patience;
  while (stop.lets_happen(readable(socket), deadline) && lines.read_from(socket)) {
    const char first = lines.pending()[0];
    if (bay && is_byte_request(first)) return serve_byte(socket, first, bay);
    if (over_tcp) return refuse(Error("a TCP port takes only the requests of one byte"));
    if (lines.pending().size() > max_request)
      return refuse(UsageError("the request is longer than the limit of 32 MiB"));
    if (const std::optional<std::string> line = lines.take()) return answer(rack_, *line, caller);
  }
  if (!lines.pending().empty())
    refuse(UsageError("a request must end with a line feed, within 10 seconds"));
}

void Server::serve_byte(const Descriptor& socket, std::uint8_t request,
                        const Rack::BayPointer& bay) {
  if (request == eject_request) rack_.eject(bay);
  send_all(socket, bytes_of(request == socket_request
                                ? own_socket()
                                : fmt::format("{} {}", ::getpid(), bay->full_name())));
}

std::string Server::own_socket() {
  const std::lock_guard lock(mutex_);
  if (path_.empty()) listen_at(folder_.emplace().path() / "control");
  return path_;
}

}  // namespace softcard::control
