#pragma once

#include "driver/rack/rack.hpp"
#include "driver/system/run_folder.hpp"

namespace softcard::control {

/// Answers those who call on the control sockets of a rack. Each caller has a thread of its own.
class Server {
 public:
  explicit Server(Rack& rack) : rack_(rack) {}
  Server(const Server&) = delete;

  /// Waits for the callers that are being served.
  ~Server() { callers_->finish(); }

  /// The thread that takes the calls on a slot's socket. It may outlive the server.
  std::unique_ptr<Background> attend(Descriptor listener, Rack::BayPointer bay);

  /// Listens on a Unix socket that belongs to no slot, and stays while cards come and go.
  void listen_at(const std::string& path);

 private:
  static constexpr std::size_t max_callers = 200;

  void serve(const Descriptor& socket, const Rack::BayPointer& bay, const Interruption& stop);
  void serve_byte(const Descriptor& socket, std::uint8_t request, const Rack::BayPointer& bay);

  /// The path of that socket, which is made if there is none.
  std::string own_socket();

  Rack& rack_;
  std::shared_ptr<Errands> callers_ = std::make_shared<Errands>(max_callers);
  std::recursive_mutex mutex_;
  std::optional<RunFolder> folder_;
  std::string path_;
  std::unique_ptr<Background> attendant_;
};

}  // namespace softcard::control
