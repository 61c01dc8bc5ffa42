#pragma once

#include "driver/rack/rack.hpp"

namespace softcard::control {

/// Answers those who call on the control sockets of a rack's cards.
class Server {
 public:
  explicit Server(Rack& rack) : rack_(rack) {}

  /// Waits for the callers that are being served.
  ~Server() { callers_->finish(); }

  /// The thread that takes the calls for one card. It may outlive the server.
  std::unique_ptr<Background> attend(Descriptor listener, std::shared_ptr<Bay> bay);

 private:
  static constexpr std::size_t max_callers = 64;

  void serve(const Descriptor& caller, const std::shared_ptr<Bay>& bay, const Interruption& stop);

  Rack& rack_;
  std::shared_ptr<Errands> callers_ = std::make_shared<Errands>(max_callers);
};

}  // namespace softcard::control
